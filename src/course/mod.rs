//! The methods of a course, with their working. They run only for `why`, `hint` and `checkwork`.
//!
//! A method works on formulas as they are written, and a `Working` has the judge confirm each of its lines.
//! One that does not fit the question, or whose line is not confirmed, fails, and `why` then shows what
//! the word's own algorithm recorded.

#[macro_use]
mod writing;

/// The value of a `form!`.
macro_rules! calc {
    ($($all:tt)+) => {
        $crate::course::meaning::value(&form!($($all)+))
    };
}

mod algebra;
mod calculus;
pub mod check;
mod linear;
mod meaning;
mod numbers;
mod recorded;
mod solving;
#[cfg(test)]
mod tests;
mod truth;
mod working;

// What every method needs.
pub use meaning::in_unit;
use meaning::{between, half_turn, is_settled, rational, same, tidy, unit, value, whole};
use working::{Stages, Working, innermost, stage};
use writing::*;

use crate::budget;
use crate::math::decide::Facts;
use crate::math::expr::{Condition, Expr, Function, Relation, Steps};
use crate::math::number::{Integer, Rational};
use crate::math::{Error, Name, Ordered, Result, attempt};
use crate::object::{Angle, Chain, Joint, Link, Object, Part, Syntax, domain};
use crate::syntax::{Bracket, Node, Op, Tree};

/// The most nodes in a question of a textbook's size, and the most bits in one of its numbers.
pub const LARGEST: usize = 160;
const LONGEST_NUMBER: u64 = 100;

/// A word's call, and what it gave.
pub struct Question<'a> {
    pub word: &'static str,
    pub arguments: &'a [Object],
    /// None, if the word failed.
    pub results: &'a [Object],
    pub call: &'a Syntax,
    /// The whole formula whose last step this was.
    pub typed: Option<Syntax>,
}

type Lesson = Result<Vec<Part>>;

fn unfit<T>() -> Result<T> {
    Err(Error::undecided("this by a textbook's method"))
}

fn need(holds: bool) -> Result<()> {
    if holds { Ok(()) } else { unfit() }
}

trait Fit<T> {
    /// The value, without which the method does not fit.
    fn fit(self) -> Result<T>;
}

impl<T> Fit<T> for Option<T> {
    fn fit(self) -> Result<T> {
        self.map_or_else(unfit, Ok)
    }
}

/// The parts of the explanation, and the typed formula if they are about all of it.
pub fn teach(question: &Question, recorded: Vec<Part>) -> Result<(Option<Syntax>, Vec<Part>)> {
    if let (Some(typed), [answer]) = (&question.typed, question.results)
        && is_small(typed)
        && answer.is_scalar()
        && is_small_with(&answer.written(), true)
        && let Some(lesson) = attempt(of_formula(typed, answer))?
    {
        return Ok((Some(typed.clone()), recorded::beside(lesson, recorded)));
    }
    let lesson = if question.is_small() { attempt(question.lesson())? } else { None };
    // The heading then has the arguments as they were typed, as the first line has.
    let is_the_call = |typed: &Syntax| {
        called(typed, question.word).is_some_and(|all| {
            (all.len() == question.arguments.len() || ["lcm", "gcd"].contains(&question.word))
                && all.iter().all(is_plain)
        }) && check::symbols(typed).ok() == check::symbols(question.call).ok()
    };
    Ok(match lesson {
        Some(lesson) => {
            (question.typed.clone().filter(is_the_call), recorded::beside(lesson, recorded))
        }
        None => (None, recorded::of_word(question, recorded)?),
    })
}

/// A whole typed formula, where its last word alone would leave the most out.
fn of_formula(typed: &Syntax, answer: &Object) -> Lesson {
    let (start, goal) = (plainly(typed), answer.written());
    if let Some([f, x]) = called(&start, "diff") {
        return calculus::of_integral(f, x.as_name().fit()?, &goal);
    }
    need(is_plain(typed))?;
    if !value(&start)?.is_constant() {
        need(!are_reordered(&start, &goal) && start.op().is_some())?;
        return where_defined(&start, &|| algebra::simplify(&start, &goal));
    }
    match attempt(algebra::beyond(&start, &goal))? {
        Some(lesson) => Ok(lesson),
        None => numbers::formula(&start, answer),
    }
}

/// Whether it calls functions only, and no word that has a method of its own.
pub fn is_plain(tree: &Syntax) -> bool {
    tree.walk().filter_map(Tree::as_call).all(|(name, _)| numbers::is_known(name))
}

/// The words whose working is shown too when they are called inside a formula.
const WORKED: [&str; 27] = [
    "diff",
    "diffat",
    "integrate",
    "int",
    "limit",
    "limitleft",
    "limitright",
    "sum",
    "taylor",
    "subst",
    "simplify",
    "expand",
    "factor",
    "apart",
    "together",
    "solve",
    "det",
    "inv",
    "rref",
    "transpose",
    "trace",
    "dot",
    "cross",
    "norm",
    "gradient",
    "gcd",
    "lcm",
];

/// Whether the last step of a formula has working of its own, and no step can have an effect.
pub fn has_working(tree: &Syntax, is_array: &dyn Fn(Name) -> bool) -> bool {
    let is_worked = |name: Name| WORKED.iter().any(|word| name.spells(word));
    let holds_array = |part: &Syntax| {
        matches!(part.node(), Node::List(Bracket::Square, _))
            || part.as_name().is_some_and(is_array)
    };
    let is_own = match tree.as_call() {
        Some((name, _)) if !numbers::is_known(name) => is_worked(name),
        Some(_) => tree.walk().any(holds_array),
        None => tree.op().is_some_and(Op::is_arithmetic) && tree.walk().any(holds_array),
    };
    let mut names = tree.walk().filter_map(Tree::as_call).map(|call| call.0);
    is_own && names.all(|name| is_worked(name) || numbers::is_known(name))
}

/// Whether the question and its answer are mathematics that gains by two dimensions.
pub fn is_worth_drawing(question: &Question) -> bool {
    let is_tall = |object: &Object| {
        object.as_formula().is_some()
            || matches!(object, Object::Matrix(_))
            || object.as_number().is_some() && object.written().op() == Some(Op::Divide)
    };
    let is_raised =
        |tree: &Syntax| tree.walk().any(|it| matches!(it.op(), Some(Op::Power | Op::Divide)));
    question.is_small()
        && (question.arguments.iter().chain(question.results).any(is_tall)
            || question.typed.as_ref().is_some_and(is_raised))
}

/// The next step of the first chain in an explanation.
pub fn first_step(parts: &[Part]) -> Option<(&Object, &Link)> {
    parts.iter().find_map(|part| match part {
        Part::Chain(chain) => Some((&chain.start, chain.links.first()?)),
        _ => None,
    })
}

fn is_small(tree: &Syntax) -> bool {
    is_small_with(tree, false)
}

fn is_small_with(tree: &Syntax, may_approximate: bool) -> bool {
    let is_short = |leaf: &Object| match leaf.as_number() {
        Some(number) if !number.is_exact() => may_approximate,
        Some(number) => number.height() <= LONGEST_NUMBER,
        None => {
            leaf.as_text().is_some() && may_approximate
                || leaf.as_formula().is_some() && is_small(&leaf.written())
        }
    };
    tree.size() <= LARGEST && tree.walk().filter_map(Tree::as_leaf).all(is_short)
}

/// Whether a typed argument evaluates to the one that the word was given.
fn stands_for(typed: &Syntax, given: &Syntax) -> bool {
    match (typed.node(), given.node()) {
        (Node::Infix(op, a, b), Node::Infix(other, c, d)) if !op.is_arithmetic() => {
            op == other && stands_for(a, c) && stands_for(b, d)
        }
        (Node::List(_, all), Node::List(_, others)) => {
            all.len() == others.len()
                && all.iter().zip(others).all(|(a, b)| check::is_statement(a) && stands_for(a, b))
        }
        _ => value(typed).is_ok_and(|it| value(given) == Ok(it)),
    }
}

fn has_angles(tree: &Syntax) -> bool {
    let mut functions = tree.walk().filter_map(Tree::as_name).filter_map(Function::named);
    functions.any(|function| function.takes_angle() || function.gives_angle())
}

/// Does `work` with the facts that make a formula real and defined.
fn where_defined(tree: &Syntax, work: &dyn Fn() -> Lesson) -> Lesson {
    let facts = Facts::in_force().given(domain(tree, unit())?);
    if facts.are_contradictory() { work() } else { facts.enforce(work) }
}

impl Question<'_> {
    fn is_small(&self) -> bool {
        let is_written = |object: &Object| match object {
            Object::Matrix(matrix) => matrix.entries().len() <= LARGEST,
            Object::Interval(_) | Object::Described(_) | Object::Figure(_) => true,
            _ => {
                object.as_composite().is_none()
                    && object.entries().is_none_or(|it| it.len() <= LARGEST)
            }
        };
        // A set by description is one leaf or a formula of its own, and is only quoted.
        let is_answer =
            |it: &Object| matches!(it, Object::Described(_)) || is_small_with(&it.written(), true);
        self.arguments.iter().all(|it| is_written(it) && is_small(&it.written()))
            && self.results.iter().all(|it| is_written(it) && is_answer(it))
    }

    /// An argument as it was typed, where evaluating it has tidied it.
    fn as_typed(&self, argument: &Object) -> Syntax {
        let given = argument.written();
        let typed = self.typed.as_ref().and_then(Tree::as_call).map_or(&[][..], |call| call.1);
        let is_it = |tree: &&Syntax| {
            given.size() > 1
                && argument.as_number().is_none()
                && is_plain(tree)
                && stands_for(tree, &given)
        };
        plainly(typed.iter().find(is_it).unwrap_or(&given))
    }

    fn lesson(&self) -> Lesson {
        let given: Vec<Syntax> = self.arguments.iter().map(|it| self.as_typed(it)).collect();
        let is_on_numbers = given.iter().all(|it| value(it).is_ok_and(|it| it.is_constant()));
        if let [answer] = self.results
            && is_on_numbers
            && let Some(lesson) = attempt(numbers::word(self, answer))?
        {
            return Ok(lesson);
        }
        // The rules of calculus for the circular functions are those for radians.
        let is_of_algebra =
            ["simplify", "solve", "trigexpand", "factor", "expand", "subst", "diff"];
        need(
            unit() == Angle::Radians
                || is_of_algebra.contains(&self.word)
                || !given.iter().any(has_angles),
        )?;
        let name = |tree: &Syntax| tree.as_name().fit();
        let word = self.word;
        let (answer, rest) = match self.results.split_first() {
            Some((answer, rest)) => (answer, rest),
            None => {
                return calculus::failure(word, &given)
                    .or_else(|_| calculus::conditional(word, &given))
                    .or_else(|_| linear::failure(word, &given));
            }
        };
        let goal = &answer.written();
        if called(goal, word).is_some()
            && let Some(lesson) = attempt(calculus::conditional(word, &given))?
        {
            return Ok(lesson);
        }
        match (word, given.as_slice()) {
            // Algebra and equations.
            ("simplify", [f]) if are_reordered(f, goal) => where_defined(f, &|| algebra::joined(f)),
            ("simplify" | "trigexpand" | "trigreduce" | "combinepowers", [f]) => {
                where_defined(f, &|| algebra::simplify(f, goal))
            }
            ("completesquare", [f, x]) => algebra::complete_square(f, name(x)?, goal),
            ("gcd" | "lcm", [f, g]) if !is_on_numbers => {
                algebra::shared([f, g], word == "gcd", goal)
            }
            ("expand", [f]) => algebra::expand(f, goal),
            ("factor", [f]) => algebra::factor(f, goal),
            ("together", [f]) => algebra::together(f, goal),
            ("apart", [f, x]) => algebra::apart(f, name(x)?, goal),
            ("polydiv", [f, g, x]) => algebra::divide(f, g, name(x)?, answer, rest.first().fit()?),
            ("subst", [f, x, at]) => numbers::substitution(self.call, f, name(x)?, at, answer),
            ("solve" | "csolve", [statement, unknowns]) => {
                solving::solve(statement, unknowns, word == "csolve", answer)
            }
            // Derivatives, and what is found with them.
            ("diff", [f, x]) => calculus::derivative(f, x.entries(), goal),
            ("diffn", [f, x, y]) if y.as_name().is_some() => {
                calculus::derivative(f, &[x.clone(), y.clone()], goal)
            }
            ("implicitdiff", [equation, y, x]) => {
                calculus::implicit(equation, name(y)?, name(x)?, goal)
            }
            ("jacobian", [all, variables]) => calculus::jacobian(all, variables, goal),
            ("hessian", [f, variables]) => calculus::hessian(f, variables, goal),
            ("critical", [f, variables]) => calculus::critical(f, variables, goal),
            ("maximize" | "minimize", [f, conditions, variables]) => {
                calculus::optimum(f, conditions, variables, word == "minimize", goal)
            }
            ("converges", [f, k]) => calculus::convergence(f, name(k)?, *goal == form!("true")),
            ("diagonalize", [a]) => linear::diagonal(a, goal, &rest.first().fit()?.written()),
            ("diffn", [f, x, n]) => {
                let order = whole(n).filter(|order| (1..=5).contains(order)).fit()?;
                calculus::derivative(f, &vec![x.clone(); order as usize], goal)
            }
            ("diffat", [f, x, at]) => calculus::slope_at(f, name(x)?, at, goal),
            ("gradient", [f, variables]) => calculus::gradient(f, variables, goal),
            // Integrals, limits and series.
            ("integrate", [f, x]) => where_defined(f, &|| calculus::integrate(f, name(x)?, goal)),
            ("int", [a, b, f, x]) => calculus::definite([a, b], f, name(x)?, Some(goal)),
            ("limit" | "limitleft" | "limitright", [f, x, at]) => {
                calculus::limit(f, &meaning::Tending::of(word, name(x)?, value(at)?), goal)
            }
            ("sum", [a, b, f, k]) => calculus::series([a, b], f, name(k)?, goal),
            ("product", [a, b, f, k]) => calculus::multiplied([a, b], f, name(k)?, goal),
            ("taylor" | "series", [f, x, at, n]) => {
                calculus::taylor(f, name(x)?, at, whole(n).fit()?, goal)
            }
            ("extrema", [f, x, _]) => calculus::extrema(f, name(x)?, &self.arguments[2], answer),
            // Logic, and then matrices and vectors.
            ("truthtable" | "istautology" | "issatisfiable" | "isequivalent" | "|=", _) => {
                truth::lesson(word, &given, answer)
            }
            (_, [inner]) if inner.as_call().is_some() => algebra::undone(&plainly(self.call), goal),
            _ => linear::lesson(word, self.call, &given, answer),
        }
    }
}

/// Whether a formula is a polynomial's product or power that is still to be multiplied out.
pub fn has_brackets(tree: &Syntax) -> bool {
    algebra::expanding::has_brackets(tree) && !algebra::has_denominator(tree)
}

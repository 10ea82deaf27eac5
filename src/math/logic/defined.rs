//! Where terms have values.
//!
//! The rules reason as if every function were total, with some value or other outside its domain. A statement that is
//! true whatever those values are, and that has a value in Kleene's logic, has the value true. So it is enough that
//! what a proof concludes is shown to be defined.

use super::Comparison::{AtLeast, AtMost, Equal, Greater, Less};
use super::{Action, Command, Triple};
use super::{Algebra, Formula, Operation, Quantifier, Sequent, Shape, Symbol, Term};
use crate::math::Name;
use crate::math::expr::functions::{Function, Requirement};
use crate::math::expr::{Expr, Node, Relation};
use crate::math::number::Rational;

/// The types whose members need not be real numbers.
const OTHER_TYPES: &str = "Complex Matrix Vector Tuple Set Text Boolean Function Formula Program \
    Permutation Group Graph Interval Quantity Date";

const NO_NUMBERS: &str = "inf true false undefined Natural Integer Rational Real";

impl Term {
    /// What its arguments must meet, given that they have values. What is true by its numbers alone is left out.
    pub fn requirement(&self) -> Formula {
        if self.spells("undefined") {
            return Formula::constant(false);
        }
        let Self::Apply(symbol, arguments) = self else { return Formula::constant(true) };
        let zero = Self::number(0);
        let condition = match (self.operation(), &arguments[..], symbol) {
            (Some(_), [a, b], _) if a.spells("inf") && b.spells("inf") => Formula::constant(false),
            (Some(Operation::Divide | Operation::Mod | Operation::Quotient), [_, divisor], _)
            | (Some(Operation::Inverse), [divisor], _) => divisor.differs_from(0),
            (Some(Operation::Sqrt), [radicand], _) => AtLeast.of(radicand, &zero),
            (Some(Operation::Power), [base, exponent], _) => for_power(base, exponent),
            (Some(Operation::Factorial), _, _) => of_record(Function::Factorial, arguments),
            (Some(Operation::Gcd | Operation::Fibonacci), _, _) => for_integers(arguments),
            (_, _, Symbol::Name(name)) if name.spells("lcm") => for_integers(arguments),
            (_, [_, _, _], Symbol::Series { .. }) => for_integers(&arguments[..2]),
            (_, [low, high], Symbol::Sign(brackets))
                if brackets.as_str().contains("..")
                    && low.as_number().and(high.as_number()).is_some() =>
            {
                AtMost.of(low, high)
            }
            (_, [radicand, degree], Symbol::Name(name)) if name.spells("root") => {
                let is_odd =
                    Equal.of(&Operation::Mod.of(&[degree, &Self::number(2)]), &Self::number(1));
                let at_zero =
                    Formula::any(vec![Greater.of(degree, &zero), radicand.differs_from(0)]);
                let is_real = Formula::any(vec![AtLeast.of(radicand, &zero), is_odd]);
                Formula::all(vec![degree.differs_from(0), at_zero, is_real])
            }
            (_, [x, base], Symbol::Name(name)) if name.spells("log") || name.spells("logbase") => {
                Formula::all(vec![
                    Greater.of(x, &zero),
                    Greater.of(base, &zero),
                    base.differs_from(1),
                ])
            }
            (_, _, Symbol::Name(name)) => match Function::named(*name) {
                Some(function) if function.arity() == arguments.len() => {
                    of_record(function, arguments)
                }
                _ => Formula::constant(true),
            },
            _ => Formula::constant(true),
        };
        let is_open = |part: &Formula| part.at(&Default::default()) != Some(true);
        Formula::all(condition.conjuncts().into_iter().filter(is_open).collect())
    }

    /// Whether `requirement` leaves out no value. One that does is safe as a duty, but not as a premise.
    pub fn has_exact_requirement(&self) -> bool {
        match (self, self.arguments()) {
            (_, [base, exponent]) if self.operation() == Some(Operation::Power) => {
                exponent.as_number().is_some()
                    || base.as_number().is_some_and(|it| it.sign().is_gt())
            }
            (Self::Apply(Symbol::Name(name), _), [_, degree]) if name.spells("root") => {
                degree.as_number().is_some_and(|it| it.is_integer())
            }
            _ => self.requirement().as_constant() != Some(false),
        }
    }

    /// Where it has a value. The conditions of inner terms come first.
    pub fn domain(&self) -> Formula {
        if let Self::Apply(Symbol::Series { label, .. }, parts) = self
            && let [from, to, body] = &parts[..]
        {
            let index =
                Self::Free(Name::new("(index)").fresh(|name| self.variables().contains(&name)));
            let range =
                vec![index.is_in("Integer"), AtMost.of(from, &index), AtMost.of(&index, to)];
            let inside = body.at_index(0, &index).domain();
            let bind = |term: &Self, depth| match term {
                Self::Bound(outer) if *outer >= depth => Some(Self::Bound(outer + 1)),
                _ => (*term == index).then_some(Self::Bound(depth)),
            };
            let throughout = match inside.as_constant() {
                Some(true) => inside,
                _ => Quantifier::ForAll
                    .over(label.0, Formula::all(range).implying(&inside).replace(0, &bind)),
            };
            return Formula::all(vec![from.domain(), to.domain(), self.requirement(), throughout]);
        }
        if self.arguments().is_empty() {
            return Formula::constant(!self.spells("undefined"));
        }
        Formula::all(
            self.arguments().iter().map(Self::domain).chain([self.requirement()]).collect(),
        )
    }

    /// The body of a sum or a product with a term for its index, which is `depth` of them further out.
    fn at_index(&self, depth: usize, value: &Self) -> Self {
        let Self::Apply(symbol, arguments) = self else { return self.clone() };
        if *symbol == Symbol::Index(depth) {
            return value.clone();
        }
        let inner = |(place, argument): (usize, &Self)| {
            argument.at_index(depth + usize::from(symbol.binds_in(place)), value)
        };
        Self::Apply(symbol.clone(), arguments.iter().enumerate().map(inner).collect())
    }

    /// The summand or factor at an index, if this is a sum or a product.
    pub fn summand(&self, index: &Self) -> Option<Self> {
        let Self::Apply(Symbol::Series { .. }, parts) = self else { return None };
        Some(parts.get(2)?.at_index(0, index))
    }
}

/// A symbol there counts as whole, as it does in a formula that is left standing. A constant or a quotient must be.
fn for_integers(arguments: &[Term]) -> Formula {
    let is_doubtful = |term: &&Term| {
        term.is_closed() && term.variables().iter().all(|name| name.spells("pi"))
            || term.walk().any(|part| part.operation() == Some(Operation::Divide))
    };
    Formula::all(arguments.iter().filter(is_doubtful).map(|it| it.is_in("Integer")).collect())
}

fn for_power(base: &Term, exponent: &Term) -> Formula {
    let zero = Term::number(0);
    match exponent.as_number() {
        // An odd root of a negative number is real.
        Some(n) if !n.denominator().is_even() && n.is_negative() => base.differs_from(0),
        Some(n) if !n.denominator().is_even() => Formula::constant(true),
        Some(n) if n.is_negative() => Greater.of(base, &zero),
        Some(_) => AtLeast.of(base, &zero),
        None if ["e", "pi"].iter().any(|name| base.spells(name)) => Formula::constant(true),
        None => Formula::any(vec![
            Greater.of(base, &zero),
            exponent.is_in("Natural"),
            Formula::all(vec![base.differs_from(0), exponent.is_in("Integer")]),
            Formula::all(vec![Equal.of(base, &zero), Greater.of(exponent, &zero)]),
        ]),
    }
}

/// The domain in a function's record. One that cannot be said in terms counts as empty.
fn of_record(function: Function, arguments: &[Term]) -> Formula {
    let names: Vec<Name> = (0..arguments.len()).map(|n| Name::new(&format!("u{n}"))).collect();
    let symbols: Vec<Expr> = names.iter().map(|&name| Expr::symbol(name)).collect();
    let written = |requirement: &Requirement| match requirement {
        Requirement::NotNatural(n) => {
            let mut algebra = Algebra::default();
            let n = algebra.polynomial(&term_of(n)?)?;
            let fraction =
                !&algebra.term(&n.scaled(&(n.leading().sign() as i32).into())).is_in("Integer");
            Some(Formula::any(vec![algebra.comparison(&n, Less), fraction]))
        }
        Requirement::Compare(left, relation, right) => {
            let (left, right) = (&term_of(left)?, &term_of(right)?);
            Some(match relation {
                Relation::Equal => Equal.of(left, right),
                Relation::Unequal => !&Equal.of(left, right),
                Relation::Less => Less.of(left, right),
                Relation::AtMost => AtMost.of(left, right),
                Relation::Greater => Greater.of(left, right),
                Relation::AtLeast => AtLeast.of(left, right),
            })
        }
    };
    let requirements = (function.record().domain)(&symbols).ok();
    let Some(parts) =
        requirements.and_then(|all| all.iter().map(written).collect::<Option<Vec<_>>>())
    else {
        return Formula::constant(false);
    };
    // A condition such as `1/u >= 1` has a domain of its own.
    let parts = parts.into_iter().flat_map(|part| [part.domain(), part]).collect();
    Formula::all(parts).with(&names.into_iter().zip(arguments.iter().cloned()).collect::<Vec<_>>())
}

fn term_of(expr: &Expr) -> Option<Term> {
    let terms = |parts: &[Expr]| parts.iter().map(term_of).collect::<Option<Vec<_>>>();
    match expr.node() {
        Node::Number(number) => Some(Term::number(number.as_rational()?.into_owned())),
        Node::Symbol(name) => Some(Term::Free(*name)),
        Node::Sum(parts) => terms(parts)?.into_iter().reduce(|a, b| a.plus(&b)),
        Node::Product(parts) => terms(parts)?.into_iter().reduce(|a, b| a.times(&b)),
        Node::Power(base, exponent) => {
            Some(Operation::Power.of(&[&term_of(base)?, &term_of(exponent)?]))
        }
        Node::Call(function, parts) => {
            Some(Term::Apply(Symbol::Name(function.name().into()), terms(parts)?.into()))
        }
        _ => None,
    }
}

impl Formula {
    /// Where it is true or false in Kleene's strong logic, in which one side can decide alone.
    pub fn domain(&self) -> Self {
        let is_total = |domain: &Self| domain.as_constant() == Some(true);
        match self.shape() {
            Shape::Constant(_) => Self::constant(true),
            Shape::Atom(_, terms) => Self::all(terms.iter().map(Term::domain).collect()),
            Shape::Not(inner) => inner.domain(),
            Shape::Binary(connective, a, b) => {
                match (a.domain(), b.domain(), connective.deciding()) {
                    (of_a, of_b, None) => Self::all(vec![of_a, of_b]),
                    (of_a, of_b, Some((left, right, _))) => {
                        let in_order = a.signed(!left).implying(&of_b);
                        if is_total(&of_a) {
                            return in_order;
                        }
                        let by_right = Self::all(vec![of_b, b.signed(right)]);
                        Self::any(vec![Self::all(vec![of_a, in_order]), by_right])
                    }
                }
            }
            Shape::Quantified(quantifier, label, body) => match body.domain() {
                inside if is_total(&inside) => inside,
                inside => {
                    let deciding = body.signed(*quantifier == Quantifier::Exists);
                    let decided = Self::all(vec![inside.clone(), deciding]);
                    Self::any(vec![
                        Quantifier::ForAll.over(label.0, inside),
                        Quantifier::Exists.over(label.0, decided),
                    ])
                }
            },
        }
    }

    /// Its terms that have no value for some values of their arguments, inner ones first.
    pub fn partial_terms(&self) -> Vec<&Term> {
        let mut terms: Vec<&Term> =
            self.terms().filter(|term| term.requirement().as_constant() != Some(true)).collect();
        terms.reverse();
        terms
    }
}

/// Fractions on both sides of `pi` and of `e`, as far as those are used.
pub fn bounds_of_constants(is_used: &dyn Fn(Name) -> bool) -> Vec<Formula> {
    let mut bounds = Vec::new();
    for (name, millionths) in [("pi", 3_141_592), ("e", 2_718_281)] {
        if is_used(name.into()) {
            let [low, high] =
                [0, 1].map(|more| Term::number(Rational::of(millionths + more, 1_000_000)));
            bounds.extend([
                Less.of(&low, &Term::Free(name.into())),
                Less.of(&Term::Free(name.into()), &high),
            ]);
        }
    }
    bounds
}

impl Sequent {
    /// The assumptions, with what their being true says of domains, and with bounds for `pi` and `e`.
    pub fn with_domains(&self) -> Vec<Formula> {
        let is_exact = |formula: &&Formula| formula.terms().all(Term::has_exact_requirement);
        let domains = self
            .assumptions()
            .iter()
            .filter(is_exact)
            .flat_map(|formula| formula.domain().conjuncts());
        let constants = bounds_of_constants(&|name| self.formulas().any(|it| it.has_free(name)));
        self.assumptions().iter().cloned().chain(domains).chain(constants).collect()
    }

    /// Whether it has a number, or an operator or function that the rules of arithmetic know.
    pub fn has_arithmetic(&self) -> bool {
        let is_known = |term: &Term| {
            term.operation().is_some()
                || matches!(term, Term::Apply(Symbol::Numeral(_) | Symbol::Series { .. }, _))
                || ["Natural", "Integer", "Real"].iter().any(|set| term.spells(set))
        };
        let is_order = |part: &Formula| part.as_comparison().is_some_and(|it| it.1 != Equal);
        self.formulas().any(|it| it.terms().any(is_known) || it.walk(|_| true).any(is_order))
    }

    /// A symbol which shows that this is not about real numbers alone.
    pub fn unreal_symbol(&self) -> Option<String> {
        let is_declared = |term: &Term| {
            self.assumptions().iter().flat_map(Formula::conjuncts).any(|part| {
                part.as_membership().is_some_and(|(member, set)| {
                    member == term && (part.as_wholeness().is_some() || set.spells("Real"))
                })
            })
        };
        let in_operand = |term: &Term| match term {
            Term::Free(name) => {
                let is_constant = NO_NUMBERS.split_whitespace().any(|it| name.spells(it));
                (is_constant || name.spells("i") && !is_declared(term)).then(|| name.to_string())
            }
            Term::Apply(Symbol::Sign(sign), _) if term.operation().is_none() => {
                Some(sign.to_string())
            }
            Term::Apply(Symbol::Numeral(number), _) if !number.is_real() => Some("i".into()),
            _ => None,
        };
        let other_type = |term: &Term| {
            OTHER_TYPES.split_whitespace().find(|name| term.spells(name)).map(String::from)
        };
        self.formulas().find_map(|formula| {
            let mut operands = formula.operand_terms().into_iter().flat_map(Term::walk);
            operands.find_map(in_operand).or_else(|| formula.terms().find_map(other_type))
        })
    }
}

impl Triple {
    /// What it evaluates, each with what the precondition, the tests and the assertions have said of the state there.
    pub fn evaluations(&self) -> Vec<Sequent> {
        let (mut known, mut all) = (self.pre.conjuncts(), Vec::new());
        gather(&self.command, &mut known, &mut all);
        all.push(Sequent::new(&known, &self.post));
        all
    }
}

fn gather(command: &Command, known: &mut Vec<Formula>, all: &mut Vec<Sequent>) {
    let forget = |known: &mut Vec<Formula>| {
        let changed = command.assigned();
        known.retain(|fact| !changed.iter().any(|&name| fact.has_free(name)));
    };
    let with = |known: &[Formula], test: Formula| [known, &test.conjuncts()].concat();
    match command.action() {
        Action::Assign(values) => {
            for (_, value) in values {
                all.push(Sequent::new(&*known, &Formula::equation(value, value)));
            }
            forget(known);
        }
        Action::Assert(claim) => {
            all.push(Sequent::new(&*known, claim));
            known.extend(claim.conjuncts());
        }
        Action::Choose(_, result) => {
            forget(known);
            known.extend(result.conjuncts());
        }
        Action::Sequence(steps) => steps.iter().for_each(|step| gather(step, known, all)),
        Action::If(test, then, otherwise) => {
            all.push(Sequent::new(&*known, test));
            gather(then, &mut with(known, test.clone()), all);
            gather(otherwise, &mut with(known, test.opposite()), all);
            forget(known);
        }
        Action::Loop(first, test, second) => {
            forget(known);
            gather(first, known, all);
            all.push(Sequent::new(&*known, test));
            gather(second, &mut with(known, test.clone()), all);
            known.push(test.opposite());
        }
    }
}

//! Functions as objects, and new operators and overloads made of them.

use std::sync::Arc;

use super::Callable;
use crate::machine::{Count, Error, Machine, Result, Subject, Word, counted, is, overload};
use crate::math::binders;
use crate::math::expr::Sweep;
use crate::math::expr::functions::Requirement;
use crate::math::expr::{Condition, Expr, Function};
use crate::math::{self, Name};
use crate::object::{Angle, statement};
use crate::object::{Described, Lambda, Object, Syntax, Type};
use crate::syntax::{self, Bracket, Node, Op, Position, Shape, Tree, Vocabulary};

pub static SUBJECT: Subject = Subject {
    title: "Functions and operators",
    words: &[
        Word::computes("compose", "The function that applies g and then f")
            .suits_pair(is::function, 8)
            .does(&[overload!(|m, f: Lambda, g: Lambda| compose(m, &f, &g))])
            .examples(&[("'x |-> x^2' 'x |-> x + 1' compose", "'x |-> (x + 1)^2'")])
            .synonyms("composition")
            .topics("function of a function, chain"),
        Word::computes(
            "dom",
            "A function's domain: its parameters' types, or else the reals for which its formula is real",
        )
        .suits(&[(is::function, 6)])
        .does(&[overload!(|m, f: Lambda| domain(m, &f))])
        .examples(&[
            ("'n in Natural |-> n!' dom", "Natural"),
            ("'x |-> 1/sqrt(x)' dom", "{x in Real : sqrt(x) != 0 & x >= 0}"),
        ])
        .topics("domain, where defined"),
        Word::command(
            "op",
            "Declare an operator, of Prolog's type xfx, xfy, yfx, fx, fy, xf or yf, on the scale of priorities",
        )
        .does(&[overload!(|m, f: Callable, priority: Count, shape: Arc<str>, name: Arc<str>| declare(
            m, f.0, priority.0, &shape, &name
        ))])
        .examples(&[("'(a, b) |-> a*b/(a+b)' 1900 \"yfx\" \"par\" op\n(1 + 6 par 3)", "3")])
        .topics("define operator, precedence"),
        Word::command("overload", "Add a version of a word, old or new, for the types of the function's parameters")
            .does(&[overload!(|m, f: Lambda, word: Arc<str>| add_overload(m, f, &word))])
            .examples(&[("'t in Text |-> reverse(t)' \"neg\" overload\n\"abc\" neg", "\"cba\"")])
            .topics("extend a word, method"),
    ],
};

fn compose(machine: &mut Machine, f: &Lambda, g: &Lambda) -> Result<Object> {
    machine.say(|_| "The body of g is put for the parameter of f.");
    let taken = f.tree().free_names();
    let renamed: Vec<_> = g
        .parameters()
        .iter()
        .map(|(name, domain)| {
            (
                name.fresh(|other| {
                    taken.contains(&other)
                        || other != *name && g.body().free_names().contains(&other)
                }),
                domain.clone(),
            )
        })
        .collect();
    let inner = g.body().substitute(
        &g.parameters()
            .iter()
            .zip(&renamed)
            .map(|((old, _), (new, _))| (*old, Tree::name(*new)))
            .collect::<Vec<_>>(),
    )?;
    let body = match f.parameters() {
        [(name, None)] => f.body().substitute(&[(*name, inner)])?,
        // A call keeps the check of a type, and the taking apart of a tuple.
        _ => Tree::new(Node::Call(f.tree().clone(), vec![inner])),
    };
    Ok(Object::Function(Lambda::typed(renamed, body.within_limits()?)))
}

/// What must hold for one step of a formula to be real and defined.
fn conditions_of(part: &Syntax) -> math::Result<Vec<Syntax>> {
    let compared = |op, side: &Syntax| vec![Tree::infix(op, side.clone(), Tree::leaf(0i64))];
    let power = |base: &Syntax, exponent: &Syntax| {
        let exponent = Object::quoted(exponent.clone())?
            .expr(Angle::Radians)?
            .filter(|exponent| exponent.as_rational().is_some());
        Ok(match exponent.map(|exponent| Condition::for_power(&Expr::one(), &exponent)) {
            Some(condition) => {
                condition.map_or_else(Vec::new, |own| compared(statement::operator_of(own.1), base))
            }
            None => compared(Op::Greater, base),
        })
    };
    match (part.node(), part.as_call()) {
        (Node::Infix(Op::Divide | Op::Mod, _, divisor), _) => Ok(compared(Op::NotEqual, divisor)),
        (Node::Infix(Op::Power, base, exponent), _) => power(base, exponent),
        (Node::Postfix(Op::Factorial, n), _) => {
            requirements(Function::Factorial, std::slice::from_ref(n))
        }
        (_, Some((name, [x]))) if name.spells("sqrt") => Ok(compared(Op::GreaterEqual, x)),
        (_, Some((name, [x]))) if name.spells("inv") => Ok(compared(Op::NotEqual, x)),
        (_, Some((name, [x, degree]))) if name.spells("root") => {
            power(x, &Tree::infix(Op::Divide, Tree::leaf(1i64), degree.clone()))
        }
        (_, Some((name, [x, base]))) if name.spells("log") || name.spells("logbase") => Ok([
            compared(Op::Greater, x),
            compared(Op::Greater, base),
            vec![Tree::infix(Op::NotEqual, base.clone(), Tree::leaf(1i64))],
        ]
        .concat()),
        (_, Some((name, [_, divisor]))) if name.spells("idiv") => {
            Ok(compared(Op::NotEqual, divisor))
        }
        (_, Some((name, arguments))) => {
            match Function::named(name).filter(|function| function.arity() == arguments.len()) {
                Some(function) => requirements(function, arguments),
                None => Ok(Vec::new()),
            }
        }
        _ => Ok(Vec::new()),
    }
}

/// The domain in a function's record, with the arguments as they are written.
fn requirements(function: Function, arguments: &[Syntax]) -> math::Result<Vec<Syntax>> {
    let slots: Vec<(Name, Syntax)> = arguments
        .iter()
        .enumerate()
        .map(|(place, tree)| (Name::new(&format!("#x{place}")), tree.clone()))
        .collect();
    let symbols: Vec<Expr> = slots.iter().map(|(name, _)| Expr::symbol(*name)).collect();
    let tree = |expr: Expr| Object::from(expr).tree(Angle::Radians);
    let written = |requirement| match requirement {
        Requirement::Compare(left, relation, right) => {
            Tree::infix(statement::operator_of(relation), tree(left), tree(right))
        }
        Requirement::NotNatural(n) => Tree::infix(Op::NotIn, tree(n), Tree::name("Natural")),
    };
    (function.record().domain)(&symbols)?
        .into_iter()
        .map(|requirement| Ok(written(requirement).substitute(&slots)?))
        .collect()
}

/// The conditions of all steps, outer ones first. Those of a branch count only where it is in force.
fn gather_conditions(tree: &Syntax, found: &mut Vec<Syntax>) -> math::Result<()> {
    crate::budget::descend()?;
    if let Some([test, then, otherwise]) = statement::as_choice(tree) {
        gather_conditions(test, found)?;
        let all = |branch| {
            let mut own = Vec::new();
            gather_conditions(branch, &mut own).map(|()| Tree::chain(Op::And, own))
        };
        let sides = [all(then)?, all(otherwise)?];
        if sides.iter().any(Option::is_some) {
            let [then, otherwise] = sides.map(|side| side.unwrap_or_else(|| Tree::name("true")));
            found.push(Tree::infix(Op::Then, test.clone(), Tree::infix(Op::Else, then, otherwise)));
        }
        return Ok(());
    }
    if let Some((name, arguments)) = tree.as_call()
        && let Some(binder) = binders::named(name, arguments.len())
    {
        let mut inner = Vec::new();
        gather_conditions(&arguments[binder.body], &mut inner)?;
        let is_infinite = tree.free_names().iter().any(|name| name.spells("inf"));
        if !inner.is_empty()
            || is_infinite
            || !matches!(binder.sweep, Sweep::Between | Sweep::Integers)
        {
            return Err(math::Error::undecided(format!("where this `{name}` has a value")));
        }
    }
    found.extend(conditions_of(tree)?);
    tree.node().children().try_for_each(|child| gather_conditions(child, found))
}

/// The tree with the bodies of the user's functions in the place of their calls.
fn with_calls_written_out(machine: &Machine, tree: &Syntax) -> math::Result<Syntax> {
    crate::budget::descend()?;
    let tree = tree.map_children(|child| with_calls_written_out(machine, child))?;
    let Some((name, arguments)) = tree.as_call() else { return Ok(tree) };
    let Some(Object::Function(called)) = machine.value_of(name) else { return Ok(tree) };
    let is_plain = called.parameters().len() == arguments.len()
        && called.parameters().iter().all(|(_, set)| set.is_none());
    if !is_plain || called.tree().free_names().contains(&name) {
        return Err(math::Error::undecided(format!("where `{name}` has a value")));
    }
    let values: Vec<_> =
        called.parameters().iter().map(|own| own.0).zip(arguments.iter().cloned()).collect();
    Ok(with_calls_written_out(machine, called.body())?.substitute(&values)?.within_limits()?)
}

fn domain(machine: &mut Machine, function: &Lambda) -> Result<Object> {
    let parameters = function.parameters();
    let mut conditions: Vec<Syntax> = Vec::new();
    if parameters.iter().all(|(_, domain)| domain.is_some()) {
        machine.say(|_| "The domain is what the parameters are declared to be in.");
    } else if Object::quoted(function.body().clone())?.is_scalar() {
        machine.say(|_| "A parameter without a type is real, and no step may divide by zero or leave the reals.");
        let mut all = Vec::new();
        gather_conditions(&with_calls_written_out(machine, function.body())?, &mut all)?;
        for condition in all {
            let is_open = parameters.iter().any(|(name, _)| condition.free_names().contains(name));
            conditions.extend((is_open && !conditions.contains(&condition)).then_some(condition));
        }
    } else {
        return Err(Error::new(
            "the body is not a formula for a number, so the parameters need types, as in `x in Real |-> …`",
        ));
    }
    let domain = |(_, domain): &(Name, Option<Syntax>)| {
        domain.clone().unwrap_or_else(|| machine.tree(&Type::REAL.into()))
    };
    let ranges: Vec<Syntax> = parameters
        .iter()
        .map(|parameter| Tree::infix(Op::In, Tree::name(parameter.0), domain(parameter)))
        .collect();
    let whole = match parameters {
        [only] if conditions.is_empty() => domain(only),
        [first, second] if conditions.is_empty() => {
            Tree::call("cartesian", vec![domain(first), domain(second)])
        }
        _ => {
            let (pattern, all) = match ranges.as_slice() {
                [only] => (only.clone(), conditions),
                _ => (
                    Tree::list(
                        Bracket::Tuple,
                        parameters.iter().map(|(name, _)| Tree::name(*name)).collect(),
                    ),
                    [ranges, conditions].concat(),
                ),
            };
            return Ok(Described {
                pattern,
                condition: Tree::chain(Op::And, all).unwrap_or_else(|| Tree::name("true")),
            }
            .into());
        }
    };
    machine.unwatched(|machine| machine.evaluate(&whole))
}

fn declare(
    machine: &mut Machine,
    meaning: Object,
    priority: usize,
    shape: &str,
    spelling: &str,
) -> Result<()> {
    let shape = Shape::named(shape).ok_or_else(|| {
        Error::new(format!(
            "the type is xfx, xfy, yfx, fx, fy, xf or yf, and not {}",
            syntax::quote_text(shape)
        ))
    })?;
    let op =
        Op::custom(spelling, priority.try_into().unwrap_or(u16::MAX), shape).map_err(Error::new)?;
    let meaning =
        meaning.as_symbol().and_then(|name| machine.value_of(name).cloned()).unwrap_or(meaning);
    let operands = 1 + usize::from(op.position() == Position::Infix);
    if let Object::Function(function) = &meaning
        && function.parameters().len() != operands
    {
        return Err(Error::new(format!(
            "the type {} needs a function of {}, but this one has {}",
            shape.name(),
            counted(operands, "parameter"),
            function.parameters().len()
        )));
    }
    machine.variables.declare(op, meaning);
    machine.document(op.word());
    Ok(())
}

fn add_overload(machine: &mut Machine, function: Lambda, word: &str) -> Result<()> {
    let position =
        if function.parameters().len() == 1 { Position::Prefix } else { Position::Infix };
    let name =
        Op::among(machine.operators(), word, position).map_or_else(|| Name::new(word), Op::word);
    let name = machine.registry.find(name).map_or(name, |entry| entry.name);
    if machine.registry.find(name).is_none()
        && !syntax::is_name(word)
        && machine.variables.operator_named(word).is_none()
    {
        return Err(Error::new(format!(
            "{} is neither a word nor a name",
            syntax::quote_text(word)
        )));
    }
    if let Some(arity) = machine.arity(name).filter(|&arity| arity != function.parameters().len()) {
        return Err(Error::new(format!(
            "`{name}` takes {}, but the function has {}",
            counted(arity, "argument"),
            counted(function.parameters().len(), "parameter")
        )));
    }
    machine.variables.overload(name, function);
    machine.document(name);
    Ok(())
}

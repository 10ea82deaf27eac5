//! Deciding what is in a set, and which sets lie inside others. `None` means that it depends on a symbol.

use crate::budget;
use crate::machine::{Machine, Result};
use crate::math::Error;
use crate::math::decide::{Claim, decide};
use crate::math::expr::Signs;
use crate::math::expr::{Constant, Expr, Function, Node};
use crate::math::number::Rational;
use crate::object::{Object, Type};
use crate::syntax::Op;

/// Each holds the ones before it.
const NUMBER_TYPES: [Type; 5] =
    [Type::NATURAL, Type::INTEGER, Type::RATIONAL, Type::REAL, Type::COMPLEX];

fn rank(kind: Type) -> Option<usize> {
    NUMBER_TYPES.iter().position(|&known| known == kind)
}

pub fn is_member(machine: &mut Machine, object: &Object, set: &Object) -> Result<Option<bool>> {
    match set {
        Object::Type(kind) => has_type(machine, object.untagged(), *kind),
        Object::Described(described) => {
            machine.say(|_| "The set is not listed: its condition is tried on the object.");
            machine.unwatched(|machine| machine.fits_description(described, object))
        }
        _ if let Some(members) = set.entries() => {
            is_listed(machine, object, members, matches!(set, Object::Set(_)))
        }
        // An interval has an overload of its own for all that can be in it.
        _ => Ok((!machine.is_open(object)).then_some(false)),
    }
}

/// Symbols in a listed set are labels, so `c in {a, b}` is false; but `x in {1, 2}` depends on x.
fn is_listed(
    machine: &mut Machine,
    object: &Object,
    members: &[Object],
    is_sorted: bool,
) -> Result<Option<bool>> {
    machine.say(|_| "The object is compared with the listed members.");
    let is_found = |object: &Object| {
        if is_sorted { members.binary_search(object).is_ok() } else { members.contains(object) }
    };
    if is_found(object) || is_found(object.untagged()) {
        return Ok(Some(true));
    }
    if (object.is_measured() || members.last().is_some_and(Object::is_measured))
        && let Some(measure) = machine.common_measure(object)
        && members.iter().any(|it| machine.common_measure(it).as_ref() == Some(&measure))
    {
        return Ok(Some(true));
    }
    if machine.is_open(object) {
        if let Some(value) = object.expr(machine.angle())? {
            for member in members
                .iter()
                .filter(|member| has_open_value(machine, member) || has_open_value(machine, object))
            {
                if let Some(other) = member.expr(machine.angle())?
                    && value.equals(&other)?.is_yes()
                {
                    return Ok(Some(true));
                }
            }
        }
        let is_label = |member: &Object| member.as_symbol().is_some();
        let are_labels = is_label(object)
            && members.iter().any(is_label)
            && members.iter().all(|member| is_label(member) || !machine.is_open(member));
        let mut differs_from_all = true;
        for member in members {
            differs_from_all = differs_from_all && always_differ(machine, object, member)?;
        }
        let holds_symbols = members.iter().any(|member| machine.is_open(member));
        return Ok((members.is_empty() || are_labels || differs_from_all && holds_symbols)
            .then_some(false));
    }
    let is_undecided = members.iter().any(|member| has_open_value(machine, member));
    let Some(value) = object.untagged().expr(machine.angle())? else {
        let is_found = members.iter().any(|member| member.has_value_of(object.untagged()));
        let is_open =
            object.entries().is_some() && (is_undecided || has_open_value(machine, object));
        return Ok((is_found || !is_open).then_some(is_found));
    };
    let is_plain = |object: &Object| object.as_number().is_some_and(|number| number.is_exact());
    let place = if is_sorted && value.is_proved_real() {
        members.partition_point(|member| member < object)
    } else {
        0
    };
    // Among sorted reals only the two neighbours can have the same value.
    let rivals = if is_sorted && value.is_proved_real() {
        &members[place.saturating_sub(1)..members.len().min(place + 1)]
    } else {
        members
    };
    for rival in rivals.iter().filter(|rival| !is_plain(rival) || !is_plain(object)) {
        if let Some(other) = rival.expr(machine.angle())?.filter(Expr::is_constant)
            && value.equals(&other)?.known().ok_or_else(|| {
                Error::undecided(format!(
                    "whether {} equals {}",
                    machine.show(value.clone()),
                    machine.show(other)
                ))
            })?
        {
            return Ok(Some(true));
        }
    }
    Ok((!is_undecided).then_some(false))
}

/// Whether two formulas are proved to differ at every value of their symbols.
fn always_differ(machine: &Machine, a: &Object, b: &Object) -> Result<bool> {
    let (Some(a), Some(b)) = (a.expr(machine.angle())?, b.expr(machine.angle())?) else {
        return Ok(false);
    };
    Ok(a.minus(&b).is_ok_and(|gap| decide(Claim::Zero(&gap)).is_no()))
}

/// Whether it is, or holds, a formula that is more than a label and depends on a symbol.
pub fn has_open_value(machine: &Machine, object: &Object) -> bool {
    match object.entries() {
        Some(entries) => entries.iter().any(|entry| has_open_value(machine, entry)),
        None => {
            object.as_formula().is_some()
                && object.is_scalar()
                && object.as_symbol().is_none()
                && machine.is_open(object)
        }
    }
}

fn has_type(machine: &mut Machine, object: &Object, kind: Type) -> Result<Option<bool>> {
    let Some(rank) = rank(kind) else {
        machine.say(|m| format!("This is {}.", m.describe(object)));
        return Ok(Some(
            object.type_of() == kind || matches!(kind.name(), "Set" | "Type") && object.is_set(),
        ));
    };
    let value = match object.expr(machine.angle())? {
        Some(value) if value.infinite_sign().is_none() => value,
        _ => {
            machine.say(|m| format!("This is {}, which is no finite number.", m.describe(object)));
            return Ok(Some(false));
        }
    };
    if !value.is_constant() {
        let holds = |claim| machine.is_assumed(&value) && decide(claim).is_yes();
        let is_in = holds(Claim::Whole(&value))
            && (rank > 0 || holds(Claim::Sign(&value, Signs::NONNEGATIVE)));
        return Ok(is_in.then_some(true));
    }
    let (verdict, reason) = match rank {
        4 => (Some(true), "Every number is complex."),
        _ if value.is_complex_constant() => (Some(false), "Its imaginary part is not zero."),
        3 => (decide(Claim::Real(&value)).known(), "Its imaginary part is zero."),
        2 if value.as_rational().is_some() => (Some(true), "It is a quotient of two integers."),
        2 if is_irrational(&value) => {
            (Some(false), "A number of this form is known to be irrational.")
        }
        2 => (is_whole(&value)?.filter(|&is_whole| is_whole), "It is an integer."),
        0 if value.sign()?.is_some_and(std::cmp::Ordering::is_lt) => {
            (Some(false), "It is negative, and the natural numbers start at 0.")
        }
        _ => (is_whole(&value)?, "It is compared with the nearest integer."),
    };
    machine.say(|_| reason);
    Ok(Some(verdict.ok_or_else(|| {
        Error::undecided(format!("whether {} is in {}", machine.show(value), kind.name()))
    })?))
}

fn is_whole(value: &Expr) -> Result<Option<bool>> {
    let verdict = decide(Claim::Whole(value));
    Ok(budget::poll().map(|()| verdict.known())?)
}

/// Sums of distinct radicals are irrational (Besicovitch). So is a polynomial over them in one transcendental number:
/// a power of pi, or by Lindemann and Weierstrass an exponential, logarithm or circular function of a rational.
fn is_irrational(value: &Expr) -> bool {
    let is_radical = |factor: &Expr| matches!(factor.node(), Node::Power(base, exponent) if base.as_integer().is_some_and(|n| n.bits() <= 64) && exponent.as_rational().is_some());
    let mut others = value
        .terms()
        .iter()
        .flat_map(|term| term.split_coefficient().1)
        .filter(|factor| !is_radical(factor))
        .map(Expr::split_power)
        .peekable();
    let first = others.peek().map(|(base, _)| (*base).clone());
    let is_transcendental = |base: &Expr| match base.node() {
        Node::Constant(constant) => *constant != Constant::Infinity,
        Node::Call(function, arguments) => {
            let is_known =
                *function == Function::Ln || function.inverse().or(function.inverted()).is_some();
            is_known && arguments[0].as_rational().is_some_and(|x| x != Rational::ZERO)
        }
        _ => false,
    };
    value.is_exact()
        && others.all(|(base, exponent)| {
            Some(base) == first.as_ref()
                && is_transcendental(base)
                && exponent.as_rational().is_some()
        })
}

pub fn is_subset(machine: &mut Machine, part: &Object, whole: &Object) -> Result<Option<bool>> {
    if let Some(members) = part.entries() {
        let mut verdict = Some(true);
        for member in members {
            match machine.contains(whole, member)? {
                Some(false) => return refuted(machine, member),
                answer => verdict = verdict.and(answer),
            }
        }
        machine.say(|_| "Each member of the one is looked for in the other, and none is known to be missing.");
        return Ok(verdict);
    }
    if is_inside(machine, part, whole)? {
        machine.say(|_| "It is so by definition: the one is made from a part of the other.");
        return Ok(Some(true));
    }
    // A member that is missing settles it, and small numbers are the likeliest ones.
    let integers = (0..=64i64).flat_map(|n| [n.into(), (-n).into()]);
    let others = [Expr::ratio(1, 2), Expr::from(2).sqrt()?, Expr::i()].map(Object::from);
    for sample in integers.chain(others) {
        let mut holds = |set| match machine.contains(set, &sample) {
            Err(error) if error.can_be_caught() => Ok(None),
            verdict => verdict,
        };
        if holds(part)? == Some(true) && holds(whole)? == Some(false) {
            return refuted(machine, &sample);
        }
    }
    if let (Object::Type(_), Object::Type(_) | Object::Set(_)) = (part, whole)
        && *part != Type::new("Boolean").into()
    {
        machine.say(|_| "The type has members that the other lacks.");
        return Ok(Some(false));
    }
    Err(Error::undecided(format!(
        "whether {} is a subset of {}",
        machine.show(part.clone()),
        machine.show(whole.clone())
    ))
    .into())
}

fn refuted(machine: &mut Machine, member: &Object) -> Result<Option<bool>> {
    machine.explain(|m, why| {
        why.say(format!("{} is in the one and not in the other.", m.show(member.clone())));
        why.certify(member.clone());
        Ok(())
    })?;
    Ok(Some(false))
}

fn is_inside(machine: &mut Machine, part: &Object, whole: &Object) -> Result<bool> {
    budget::descend()?;
    Ok(match (part, whole) {
        _ if part == whole => true,
        (Object::Type(a), Object::Type(b)) => match rank(*a).zip(rank(*b)) {
            Some((a, b)) => a <= b,
            None => {
                matches!(a.name(), "Set" | "Type" | "Interval")
                    && matches!(b.name(), "Set" | "Type")
            }
        },
        (Object::Interval(_), Object::Type(kind)) => rank(*kind) >= rank(Type::REAL),
        (Object::Described(set), _) if let Some((_, domain)) = set.pattern.operands(Op::In) => {
            let domain = machine.unwatched(|machine| machine.evaluate(domain))?;
            domain != *part && is_inside(machine, &domain, whole)?
        }
        _ => false,
    })
}

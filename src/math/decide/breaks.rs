//! Where a formula may fail to be analytic, from the records of its functions.

use super::{Facts, Judge};
use crate::math::expr::functions::{Break, Plane};
use crate::math::expr::{ByForm, Constant, Expr, Function, Node, Oracle, Signs};
use crate::math::{Name, Result};

/// The breaks in `x`, inner ones first. `None` if they are not all known: for an unknown function,
/// and where a value that is not real may cross a branch cut.
pub fn breaks(f: &Expr, x: Name) -> Result<Option<Vec<Break>>> {
    breaks_for(&Judge::new(&Facts::in_force()), f, x)
}

pub fn breaks_for(judge: &Judge, f: &Expr, x: Name) -> Result<Option<Vec<Break>>> {
    let mut found = Vec::new();
    for part in f.parts(&|part| !part.is_free_of(x)) {
        let Some(own) = own_breaks(&part)? else { return Ok(None) };
        if has_cuts(&part)
            && part.children().any(|child| !child.is_free_of(x) && is_complex(judge, child, x))
        {
            return Ok(None);
        }
        let can_be_met = |own: &Break| match own {
            _ if own.argument().is_free_of(x) => false,
            Break::Zero { of, .. } => judge.signs(of).meets(Signs::ZERO),
            Break::GammaPole(of) => !judge.is(of, Signs::POSITIVE),
            Break::Whole(_) => true,
        };
        found.extend(own.into_iter().filter(can_be_met));
    }
    Ok(Some(found))
}

/// Whether something other than a step in `x` that leaves its domain can make it not real.
fn is_complex(judge: &Judge, value: &Expr, x: Name) -> bool {
    match value.is_free_of(x) {
        true => !value.any(&Expr::is_held) && !judge.is_real(value) || value.is_complex_constant(),
        false => value.children().any(|child| is_complex(judge, child, x)),
    }
}

/// Whether the outermost step is other than meromorphic.
pub fn has_cuts(part: &Expr) -> bool {
    match part.node() {
        Node::Power(base, exponent) => exponent.as_integer().is_none() && !base.is_constant(),
        Node::Call(function, _) => function.record().plane != Plane::Meromorphic,
        Node::Cases(_) | Node::Apply(..) | Node::Bound(_) => true,
        Node::Number(_) | Node::Constant(_) | Node::Symbol(_) | Node::Sum(_) | Node::Product(_) => {
            false
        }
    }
}

/// Those of the outermost step.
pub fn own_breaks(part: &Expr) -> Result<Option<Vec<Break>>> {
    Ok(Some(match part.node() {
        Node::Power(base, exponent)
            if base.is(Constant::E) || exponent.as_integer().is_some_and(|n| n.is_positive()) =>
        {
            Vec::new()
        }
        Node::Power(base, exponent) if base.is_zero() => vec![Break::sharp(exponent.clone())],
        Node::Power(base, exponent) => vec![Break::Zero {
            of: base.clone(),
            is_mild: exponent.is_constant() && ByForm.is(exponent, Signs::POSITIVE),
        }],
        Node::Call(function, arguments) => {
            return function.record().breaks.map(|breaks| breaks(arguments)).transpose();
        }
        Node::Cases(cases) => vec![Break::sharp(cases.test()?)],
        Node::Apply(..) | Node::Bound(_) => return Ok(None),
        Node::Number(_) | Node::Constant(_) | Node::Symbol(_) | Node::Sum(_) | Node::Product(_) => {
            Vec::new()
        }
    }))
}

/// Whether no break that the facts allow is a pole or a jump.
pub fn are_mild(facts: &Facts, f: &Expr, x: Name) -> bool {
    are_mild_for(&Judge::new(facts), f, x)
}

pub fn are_mild_for(judge: &Judge, f: &Expr, x: Name) -> bool {
    let is_mild = |own: &Break| match own {
        Break::Zero { is_mild, .. } => *is_mild,
        Break::Whole(of) | Break::GammaPole(of) => Function::Floor.of(of).is_ok_and(|floor| {
            judge
                .evaluate(&floor)
                .is_ok_and(|floor| floor.is_free_of(x) && !judge.gap(of, &floor).meets(Signs::ZERO))
        }),
    };
    matches!(breaks_for(judge, f, x), Ok(Some(all)) if all.iter().all(is_mild))
}

//! Partial derivatives, and the slope along an equation.

use super::derivatives::worked;
use super::*;

pub fn gradient(f: &Syntax, variables: &Syntax, answer: &Syntax) -> Lesson {
    let mut parts = vec![sentence("Differentiate by each variable, with the others fixed.")];
    for (x, entry) in operands(variables).into_iter().zip(operands(answer)) {
        parts.extend(derivative(f, std::slice::from_ref(x), entry)?);
    }
    Ok([parts, vec![sentence(said!("The gradient is the vector of these, {answer}.", answer))]]
        .concat())
}

pub fn jacobian(all: &Syntax, variables: &Syntax, answer: &Syntax) -> Lesson {
    let mut parts = Vec::new();
    for (place, (f, row)) in operands(all).into_iter().zip(operands(answer)).enumerate() {
        parts.push(sentence(said!(
            "Row {n} has the partial derivatives of {f}:",
            n = place + 1,
            f
        )));
        for (x, entry) in operands(variables).into_iter().zip(operands(row)) {
            parts.extend(derivative(f, std::slice::from_ref(x), entry)?);
        }
    }
    Ok(parts)
}

pub fn hessian(f: &Syntax, variables: &Syntax, answer: &Syntax) -> Lesson {
    let (mut parts, mut first) = (vec![sentence("The first partial derivatives:")], Vec::new());
    for x in operands(variables) {
        let working = worked(f, x.as_name().fit()?)?;
        first.push(working.line());
        parts.extend(working.lesson()?);
    }
    Ok([parts, jacobian(&Tree::list(Bracket::Square, first), variables, answer)?].concat())
}

/// The slope of `y` along an equation, from the derivatives of both sides.
pub fn implicit(equation: &Syntax, y: Name, x: Name, answer: &Syntax) -> Lesson {
    let (left, right) = equation.operands(Op::Equal).fit()?;
    let slope = Name::new(&format!("d{y}/d{x}"));
    let mut working = Vec::new();
    let mut derived = |side: &Syntax| {
        let mut all = Vec::new();
        for term in terms(side) {
            let own = value(&term)?;
            let (by_x, by_y) = (own.derivative(x)?, own.derivative(y)?);
            let rate = by_y.written();
            let (is_negative, size) = unsigned(&rate);
            let chained = signed(is_negative, product(&[size.clone(), slope.written()]));
            let parts = [(by_x.written(), by_x), (chained, by_y)];
            let parts: Vec<Syntax> =
                parts.into_iter().filter(|it| !it.1.is_zero()).map(|it| it.0).collect();
            let rule = match (has(&term, x), has(&term, y)) {
                (true, true) if own.split_free(x)?.0.split_free(y)?.1 != Expr::one() => {
                    ", by the product rule and the chain rule"
                }
                (_, true) if own.as_symbol().is_none() => ", by the chain rule",
                _ => "",
            };
            working.push(sentence(format!(
                "{}{rule}.",
                said!("The derivative of {term} is {d}", term, d = sum(&parts))
            )));
            all.extend(parts);
        }
        Ok::<_, Error>(sum(&all))
    };
    let (p, q) = (derived(left)?, derived(right)?);
    let gap = calc!("left - right", left, right)?;
    let (a, b) = (gap.derivative(y)?, gap.derivative(x)?.negated()?);
    need(same(&b.over(&a)?, &value(answer)?)?)?;
    let lines = [
        (
            Joint::Implies,
            said!("differentiate both sides by {x}, where {y} is a function of {x}", x, y),
            form!("p = q", p, q),
        ),
        (
            Joint::Iff,
            said!("gather the terms with {slope} on the left, and take it out", slope),
            form!("f = b", f = product(&[a.written(), slope.written()]), b),
        ),
        (
            Joint::Iff,
            said!("divide by {a}, where that is not 0", a),
            form!("slope = f", slope, f = over(&b.written(), &a.written())),
        ),
        (Joint::Iff, "simplify".into(), form!("slope = answer", slope, answer)),
    ];
    let (mut chain, mut last) =
        (Chain { start: object(equation), links: Vec::new(), bar: None }, equation.clone());
    for (joint, rule, line) in lines {
        if !are_reordered(&line, &last) {
            let working = std::mem::take(&mut working);
            chain.links.push(Link { joint, rule: rule.into(), line: object(&line), working });
            last = line;
        }
    }
    Ok(vec![Part::Chain(chain)])
}

//! Multiplying out.

use super::*;

const HIGHEST_POWER: i64 = 10;

pub fn next(line: &Syntax) -> Result<Stages> {
    innermost(line, &rule)
}

/// Whether a term is a product or a power with a sum in it.
pub fn has_brackets(tree: &Syntax) -> bool {
    let is_bracket = |factor: &Syntax| match factor.operands(Op::Power) {
        Some((base, n)) => is_sum(base) && whole(n).is_some_and(|n| n > 1),
        None => is_sum(factor),
    };
    terms(tree).iter().any(|term| Factors::of(term).above.iter().any(is_bracket))
}

fn rule(tree: &Syntax) -> Result<Stages> {
    match tree.node() {
        _ if is_sum(tree) => collected(tree),
        Node::Prefix(Op::Negate, inner) if is_sum(inner) => Ok(without_minus(&terms(tree))),
        Node::Infix(Op::Power, base, n)
            if is_sum(base)
                && let Some(n @ 2..=HIGHEST_POWER) = whole(n) =>
        {
            power(base, n)
        }
        Node::Infix(Op::Times, ..) if operands(tree).into_iter().any(is_sum) => distributed(tree),
        Node::Infix(op, ..) if !op.is_arithmetic() => Ok(Stages::NONE),
        Node::List(..) => Ok(Stages::NONE),
        _ => powers::rule(tree),
    }
}

fn without_minus(all: &[Syntax]) -> Stages {
    let opened = |term: &Syntax| match unsigned(term) {
        (true, inner) => terms(inner).iter().map(opposite).collect(),
        _ => vec![term.clone()],
    };
    let line = sum(&all.iter().flat_map(opened).collect::<Vec<_>>());
    stage("a minus before brackets turns every sign inside", line)
}

fn collected(tree: &Syntax) -> Result<Stages> {
    let all = terms(tree);
    let hides_signs = |term: &Syntax| matches!(unsigned(term), (true, inner) if is_sum(inner) || unsigned(inner).0);
    if all.iter().any(hides_signs) {
        return Ok(without_minus(&all));
    }
    if all.iter().any(is_sum) {
        return Ok(stage("remove the brackets", sum(&all)));
    }
    Ok(if is_settled(tree)? { Stages::NONE } else { stage("collect like terms", tidy(tree)?) })
}

/// The terms as they are written down, and then each worked out.
fn term_by_term(rule: String, all: &[Syntax]) -> Result<Stages> {
    let worked = all.iter().map(tidy).collect::<Result<Vec<_>>>()?;
    Ok(stage(rule, sum(all)).then("work out each term", sum(&worked)))
}

fn power(base: &Syntax, n: i64) -> Result<Stages> {
    let own = value(base)?;
    if n > 2
        && own.is_constant()
        && let Some(stages) = attempt(numbers::complex::by_de_moivre(&own, n))?
    {
        return Ok(stages);
    }
    let [a, b] = &terms(base)[..] else {
        let rest = raised(base, &(n - 1).written());
        return Ok(stage("a power is a repeated product", form!("base*rest", base, rest)));
    };
    let (is_difference, size) = unsigned(b);
    let (mut all, mut counts, mut count) = (Vec::new(), Vec::new(), 1);
    for k in 0..=n {
        let powers = [(a, n - k), (size, k)].into_iter().filter(|(_, exponent)| *exponent > 0);
        let powers = powers.map(|(base, exponent)| raised(base, &exponent.written()));
        let factors = (count > 1).then(|| count.written()).into_iter().chain(powers);
        all.push(signed(is_difference && k % 2 == 1, Tree::chain(Op::Times, factors).fit()?));
        counts.push(count.to_string());
        count = count * (n - k) / (k + 1);
    }
    let rule = match (n, is_difference) {
        (2, false) => "(a + b)^2 = a^2 + 2*a*b + b^2".into(),
        (2, true) => "(a - b)^2 = a^2 - 2*a*b + b^2".into(),
        _ => format!("binomial theorem, whose coefficients comb({n}, k) are {}", listed(counts)),
    };
    term_by_term(format!("{rule}, {}", said!("with a = {a} and b = {size}", a, size)), &all)
}

fn distributed(tree: &Syntax) -> Result<Stages> {
    let (sums, others): (Vec<Syntax>, Vec<Syntax>) =
        operands(tree).into_iter().cloned().partition(is_sum);
    if others.iter().any(is_one) {
        return Ok(stage(
            "a factor 1 changes nothing",
            product(&operands(tree).into_iter().cloned().collect::<Vec<_>>()),
        ));
    }
    let (rule, firsts, second, before, after) = match &sums[..] {
        [only] => {
            let factor = product(&others);
            (said!("multiply each term by {factor}", factor), vec![factor], only, &[][..], &[][..])
        }
        [first, second, rest @ ..] => {
            let rule = "multiply each term of one bracket by each term of the other".into();
            (rule, terms(first), second, &others[..], rest)
        }
        [] => return Ok(Stages::NONE),
    };
    let stages = match (&firsts[..], &terms(second)[..]) {
        ([a, b], [c, d]) if a == c && *b == opposite(d) => {
            let b = unsigned(b).1;
            let rule = said!("(a + b)*(a - b) = a^2 - b^2, with a = {a} and b = {b}", a, b);
            term_by_term(rule, &[form!("a^2", a), form!("-b^2", b)])?
        }
        (_, seconds) => {
            let mut all = Vec::new();
            for a in &firsts {
                for b in seconds {
                    let ((p, a), (q, b)) = (unsigned(a), unsigned(b));
                    all.push(signed(p != q, form!("a*b", a, b)));
                }
            }
            term_by_term(rule, &all)?
        }
    };
    Ok(stages.inside(&|line| product(&[before, std::slice::from_ref(line), after].concat())))
}

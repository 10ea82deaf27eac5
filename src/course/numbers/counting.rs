//! Counting, and the prime factors of small integers.

use super::*;
use crate::math::Trace;
use crate::math::number::factor::{Powers, factors};

/// A longer product is not written out.
const MOST_FACTORS: i64 = 12;
/// Larger numbers are not factored by hand.
const LONGEST: u64 = 24;

/// `count` factors, from `n` down.
fn falling(n: i64, count: i64) -> Result<Syntax> {
    need((1..=MOST_FACTORS).contains(&count))?;
    Tree::chain(Op::Times, (0..count).map(|step| (n - step).written())).fit()
}

pub fn factorial(n: &Syntax) -> Result<Stages> {
    let n = whole(n).fit()?;
    stage(said!("multiply the numbers from {n} down to 1", n), falling(n, n)?).tidied("multiply")
}

/// A factorial over a smaller one, which cancels.
pub fn cancelled(tree: &Syntax) -> Option<Stages> {
    let of = |it: &Syntax| match it.node() {
        Node::Postfix(Op::Factorial, n) if n.as_leaf().is_some() => whole(n),
        _ => None,
    };
    let (above, below) = tree.operands(Op::Divide)?;
    let (n, mut rest) = (of(above)?, Factors::of(below));
    let place = (0..rest.above.len()).max_by_key(|&place| of(&rest.above[place]))?;
    let shared = rest.above.remove(place);
    let first = falling(n, n - of(&shared)?).ok()?;
    Some(
        stage(
            said!("write out {above} as far as {shared}", above, shared),
            form!("first*shared/below", first, shared, below),
        )
        .then(said!("cancel {shared}", shared), over(&first, &rest.written())),
    )
}

pub fn choices(is_unordered: bool, n: &Syntax, k: &Syntax) -> Result<Stages> {
    let (n, k) = (whole(n).fit()?, whole(k).fit()?);
    need((0..=n).contains(&k) && n <= 1_000)?;
    let rest = n - k;
    if !is_unordered {
        return stage("ordered choices: n!/(n - k)!", form!("n!/rest!", n, rest))
            .then(said!("cancel {rest}!", rest), falling(n, k)?)
            .tidied("multiply");
    }
    let stages =
        stage("choices without order: n!/(k!*(n - k)!)", form!("n!/(k!*rest!)", n, k, rest));
    let (kept, cancelled) = (k.min(rest), k.max(rest));
    if kept == 0 {
        return stages.tidied("0! is 1, and the rest cancels");
    }
    let (above, below) = (falling(n, kept)?, falling(kept, kept)?);
    stages
        .then(said!("cancel {cancelled}!", cancelled), over(&above, &below))
        .then("multiply", over(&tidy(&above)?, &tidy(&below)?))
        .tidied("divide")
}

fn prime_powers(n: &Integer) -> Result<Powers> {
    need(n.bits() > 1 && n.bits() <= LONGEST && n.is_positive())?;
    factors(n, &mut Trace::off())
}

fn in_primes(powers: &Powers) -> Syntax {
    let power =
        |(prime, count): &(Integer, u64)| raised(&prime.written(), &(*count as i64).written());
    product(&powers.iter().map(power).collect::<Vec<_>>())
}

/// The least common multiple or the greatest common divisor, from the prime factors.
pub fn by_primes(word: &str, numbers: &[&Integer], answer: &Object) -> Lesson {
    let each = numbers.iter().map(|n| prime_powers(n)).collect::<Result<Vec<_>>>()?;
    let (mut chosen, is_multiple) = (each.concat(), word == "lcm");
    chosen.order_by(|(p, m), (q, n)| p.cmp(q).then(if is_multiple { n.cmp(m) } else { m.cmp(n) }));
    chosen.dedup_by(|a, b| a.0 == b.0);
    chosen.retain(|(p, _)| is_multiple || each.iter().all(|own| own.iter().any(|it| it.0 == *p)));
    let question = Tree::call(word, numbers.iter().map(|n| n.written()).collect());
    let rule = match is_multiple {
        true => "take the highest power of each prime",
        false => "take the lowest power of each prime that all have",
    };
    let mut working = Working::answered(&question, answer)?;
    working.step(rule, in_primes(&chosen))?;
    working.step("multiply", answer.written())?;
    let factored = numbers
        .iter()
        .zip(&each)
        .map(|(n, powers)| said!("{n} = {own}", n, own = in_primes(powers)));
    let lead = sentence(format!("In prime factors, {}.", listed(factored.collect())));
    Ok([vec![lead], working.lesson()?].concat())
}

pub fn primes(n: &Integer, answer: &Object) -> Lesson {
    let (mut working, mut taken, mut rest) = (Working::new(&n.written())?, Vec::new(), n.clone());
    for (prime, count) in prime_powers(n)? {
        need(prime.bits() <= 10)?;
        for _ in 0..count {
            let rule = said!("the least prime that divides {rest} is {prime}", rest, prime);
            rest = &rest / &prime;
            taken.push(prime.written());
            working.step(rule, product(&[&taken[..], &[rest.written()]].concat()))?;
        }
    }
    need(!working.is_empty())?;
    working.step("every factor is prime; write equal ones as a power", answer.written())?;
    working.lesson()
}

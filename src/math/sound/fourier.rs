//! The discrete Fourier transform of a vector, exact or in balls.

use std::collections::HashMap;

use num_integer::Integer as _;

use crate::budget::{self, Limit};
use crate::math::Result;
use crate::math::expr::{Expr, Function};
use crate::math::number::{Ball, ComplexBall, Integer, Number, Rational};

/// Entry k is the sum of `x[j]*exp(-2*pi*i*j*k/n)`. The inverse turns the other way, and divides by n.
pub fn exact(entries: &[Expr], is_inverse: bool) -> Result<Vec<Expr>> {
    let count = entries.len();
    Limit::Entries.check(count.saturating_mul(count))?;
    let root = |k: usize| {
        let angle = Expr::ratio(2 * k as i64, count as i64).times(&Expr::pi())?;
        let (cosine, sine) =
            (Function::Cos.of(&angle)?, Function::Sin.of(&angle)?.times(&Expr::i())?);
        match is_inverse {
            true => cosine.plus(&sine)?.times(&Expr::ratio(1, count as i64)),
            false => cosine.minus(&sine),
        }
    };
    let roots = (0..count).map(root).collect::<Result<Vec<_>>>()?;
    let entry = |k: usize| {
        budget::poll()?;
        let terms = entries.iter().enumerate().map(|(j, x)| x.times(&roots[j * k % count]));
        Expr::sum(terms.collect::<Result<Vec<_>>>()?)?.expand()
    };
    (0..count).map(entry).collect()
}

/// `exp(-2*pi*i*k/order)` for each k below `count`, from two short tables.
fn roots(order: usize, count: usize, precision: u32) -> Result<Vec<ComplexBall>> {
    let (pi, width) = (Ball::pi(precision)?, count.isqrt() + 1);
    let root = |k: usize| {
        let angle = (&pi * &pi.integer(2 * k)).over_integer(order);
        angle.sin_cos().map(|(sine, cosine)| ComplexBall { re: cosine, im: -sine })
    };
    let fine = (0..width).map(root).collect::<Result<Vec<_>>>()?;
    let mut all = Vec::new();
    for start in (0..count).step_by(width) {
        budget::poll()?;
        let coarse = root(start)?;
        all.extend(fine.iter().take(count - start).map(|fine| &coarse * fine));
    }
    Ok(all)
}

/// Cooley and Tukey's method. There are half as many roots as the longest transform has values.
fn halving(values: Vec<ComplexBall>, roots: &[ComplexBall]) -> Result<Vec<ComplexBall>> {
    if values.len() == 1 {
        return Ok(values);
    }
    let mut halves = [Vec::new(), Vec::new()];
    values.into_iter().enumerate().for_each(|(place, value)| halves[place % 2].push(value));
    let [evens, odds] = halves;
    let (mut evens, mut odds) = (halving(evens, roots)?, halving(odds, roots)?);
    let step = roots.len() / evens.len();
    for (k, (even, odd)) in evens.iter_mut().zip(&mut odds).enumerate() {
        budget::poll()?;
        let turned = if k == 0 { odd.clone() } else { &*odd * &roots[k * step] };
        (*even, *odd) = (&*even + &turned, &*even - &turned);
    }
    evens.append(&mut odds);
    Ok(evens)
}

/// Bluestein's method writes any other length as a convolution, by `2jk = j^2 + k^2 - (k - j)^2`.
fn forward(values: Vec<ComplexBall>, precision: u32) -> Result<Vec<ComplexBall>> {
    let count = values.len();
    if count.is_power_of_two() {
        return halving(values, &roots(count, count / 2, precision)?);
    }
    let (size, turns) = ((2 * count).next_power_of_two(), roots(2 * count, 2 * count, precision)?);
    let chirp = |k: usize| &turns[(k as u64 * k as u64 % (2 * count as u64)) as usize];
    let zero = ComplexBall::from(Ball::from_integer(0i64, precision));
    let (mut signal, mut filter) = (vec![zero.clone(); size], vec![zero; size]);
    for (k, value) in values.iter().enumerate() {
        signal[k] = value * chirp(k);
        (filter[k], filter[(size - k) % size]) = (chirp(k).conj(), chirp(k).conj());
    }
    let roots = roots(size, size / 2, precision)?;
    let (signal, filter) = (halving(signal, &roots)?, halving(filter, &roots)?);
    let back = halving(signal.iter().zip(&filter).map(|(a, b)| a * b).collect(), &roots)?;
    let entry = |k: usize| (&back[(size - k) % size] * chirp(k)).shifted(-i64::from(size.ilog2()));
    Ok((0..count).map(entry).collect())
}

/// The entries that are proved to be fractions, if all of the vector's are.
///
/// Times the common denominator, an entry is an algebraic integer whose conjugates over Q(i) are
/// among the entries of its class. If all those lie within 1 of one Gaussian integer, the norm of
/// the difference is below 1, and so it is 0.
fn recognised(balls: &[ComplexBall], scale: &Integer) -> Result<Vec<Option<[Integer; 2]>>> {
    let count = balls.len();
    let class = |k: usize| {
        let common = k.gcd(&count);
        (common, if (count / common).is_multiple_of(4) { k / common % 4 } else { 0 })
    };
    let nearest = |part: &Ball| -> Result<Option<Integer>> {
        let scaled = part * &part.integer(scale.clone());
        let whole = scaled.midpoint_rational()?.round();
        Ok(((&scaled - &part.integer(whole.clone())).upper_magnitude().log2() < -1.0)
            .then_some(whole))
    };
    let mut classes: HashMap<_, Option<[Integer; 2]>> = HashMap::new();
    for (k, ball) in balls.iter().enumerate() {
        budget::poll()?;
        let own = nearest(&ball.re)?.zip(nearest(&ball.im)?).map(<[Integer; 2]>::from);
        let shared = classes.entry(class(k)).or_insert_with(|| own.clone());
        shared.take_if(|shared| Some(&*shared) != own.as_ref());
    }
    Ok((0..count).map(|k| classes[&class(k)].clone()).collect())
}

fn common_denominator(entries: &[Expr]) -> Option<Integer> {
    entries.iter().try_fold(Integer::ONE, |all, entry| {
        let exact = entry.as_number()?.as_exact()?;
        Some(all.lcm(exact.re.denominator()).lcm(exact.im.denominator()))
            .filter(|it| it.bits() < 256)
    })
}

/// The same transform of constants, in O(n log n) steps on balls of about so many bits.
pub fn enclosed(entries: &[Expr], is_inverse: bool, bits: u32) -> Result<Vec<Number>> {
    let (count, scale) = (entries.len(), common_denominator(entries));
    let precision = bits + 3 * count.ilog2() + scale.as_ref().map_or(0, |it| it.bits() as u32);
    let balls: Vec<ComplexBall> =
        entries.iter().map(|entry| entry.enclose(precision)).collect::<Result<_>>()?;
    // Of a real vector the entries 0 and n/2 are real, and all are if it is even.
    let is_real = balls.iter().all(|it| it.im.is_zero());
    let is_even = (1..count).all(|k| entries[k].is_exact() && entries[k] == entries[count - k]);
    let mut balls = forward(balls, precision)?;
    for k in (0..count).filter(|k| is_real && (is_even || 2 * k % count == 0)) {
        balls[k].im = Ball::from_integer(0i64, precision);
    }
    let exact = scale.as_ref().map(|scale| recognised(&balls, scale)).transpose()?;
    let (is_decimal, divisor) =
        (entries.iter().any(Expr::has_decimal), if is_inverse { count } else { 1 });
    let entry = |place: usize| {
        budget::poll()?;
        let k = if is_inverse { (count - place) % count } else { place };
        if let (Some(scale), Some([re, im])) =
            (&scale, exact.as_ref().and_then(|all| all[k].clone()))
        {
            let part = |above| Rational::new(above, scale * &Integer::from(divisor));
            return Ok(Number::complex(part(re)?, part(im)?, is_decimal));
        }
        let ComplexBall { re, im } = &balls[k];
        Number::approximate(ComplexBall {
            re: re.over_integer(divisor),
            im: im.over_integer(divisor),
        })
    };
    (0..count).map(entry).collect()
}

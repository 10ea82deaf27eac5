//! Counting sequences, and more of modular arithmetic.

use crate::machine::{Count, Entries, Error, Subject, Word, overload};
use crate::math::Trace;
use crate::math::number::{Integer, counting, modular, prime};
use crate::object::Object;

pub static SUBJECT: Subject = Subject {
    title: "Sequences and congruences",
    words: &[
        Word::computes("fibonacci", "The nth Fibonacci number, from F(0) = 0 and F(1) = 1")
            .noun()
            .does(&[overload!(|m, n: Integer| {
                m.say(|_| "Each bit of n doubles the index: F(2k) = F(k)*(2*F(k+1) - F(k)) and F(2k+1) = F(k)^2 + F(k+1)^2.");
                Ok(counting::fibonacci(&n)?)
            })])
            .examples(&[("100 fibonacci", "354224848179261915075")])
            .topics("golden ratio, sequence"),
        Word::computes("bernoulli", "The nth Bernoulli number, with B(1) = -1/2")
            .noun()
            .does(&[overload!(|m, n: Count| {
                m.say(|_| "B(n)/n! is the coefficient of x^n in x/(e^x - 1). The even ones come from the tangent numbers, and the odd ones after B(1) are 0.");
                Ok(Object::from(counting::bernoulli(n.0)?))
            })])
            .examples(&[("16 bernoulli", "-3617/510")])
            .topics("sums of powers, sequence"),
        Word::computes("partitions", "In how many ways n is a sum of positive integers, whatever their order")
            .noun()
            .does(&[overload!(|m, n: Count| {
                m.say(|_| "By Euler, p(n) = p(n-1) + p(n-2) - p(n-5) - p(n-7) + ..., over the pentagonal numbers.");
                Ok(counting::partitions(n.0)?)
            })])
            .examples(&[("100 partitions", "190569292")])
            .topics("partition number, combinatorics"),
        Word::computes("stirling1", "How many permutations of n things have k cycles: the unsigned Stirling number of the first kind")
            .added()
            .does(&[overload!(|m, n: Count, k: Count| {
                m.say(|_| "The last thing is a cycle of its own, or follows one of the others: c(n, k) = c(n-1, k-1) + (n-1)*c(n-1, k).");
                Ok(counting::stirling(n.0, k.0, |n, _| n - 1)?)
            })])
            .examples(&[("5 2 stirling1", "50")])
            .topics("cycle numbers, combinatorics"),
        Word::computes("stirling2", "In how many ways n things fall into k groups: the Stirling number of the second kind")
            .added()
            .does(&[overload!(|m, n: Count, k: Count| {
                m.say(|_| "The last thing is a group of its own, or joins one of the k: S(n, k) = S(n-1, k-1) + k*S(n-1, k).");
                Ok(counting::stirling(n.0, k.0, |_, k| k)?)
            })])
            .examples(&[("5 2 stirling2", "15")])
            .topics("set partitions, combinatorics"),
        Word::computes("crt", "The least natural number with these remainders modulo these moduli")
            .added()
            .does(&[overload!(|m, remainders: Entries, moduli: Entries| {
                let pair = |(a, b): (&Object, &Object)| a.as_integer().cloned().zip(b.as_integer().cloned());
                let pairs: Option<Vec<_>> = remainders.0.iter().zip(moduli.0.iter()).map(pair).collect();
                let pairs = pairs.filter(|_| remainders.0.len() == moduli.0.len());
                let (x, modulus) = counting::chinese_remainder(&pairs.ok_or_else(|| Error::new("needs two equally long lists of integers"))?)?;
                m.say(|m| format!("Euclid's algorithm joins the congruences one by one. All solutions differ by multiples of {}.", m.show(modulus)));
                Ok(x)
            })])
            .examples(&[("(2, 3, 2) (3, 5, 7) crt", "23")])
            .topics("Chinese remainder theorem, congruences"),
        Word::computes("egcd", "The tuple of the gcd g of a and b, and x and y with a*x + b*y = g")
            .added()
            .does(&[overload!(|m, a: Integer, b: Integer| {
                let modular::Bezout { gcd, x, y } = modular::bezout(&a, &b, &mut Trace::off())?;
                m.say(|m| {
                    let [a, x, b, y, gcd] = [&a, &x, &b, &y, &gcd].map(|it| m.show(it.clone()));
                    format!("Euclid's algorithm keeps each remainder as a combination of the two, and ends with ({a})*({x}) + ({b})*({y}) = {gcd}.")
                });
                Ok(Object::tuple([gcd, x, y].map(Object::from))?)
            })])
            .examples(&[("240 46 egcd", "(2, -9, 47)")])
            .synonyms("xgcd, gcdext")
            .topics("extended Euclid, Bezout"),
        Word::computes("primepi", "How many primes there are up to a number, which is at most 10^14")
            .added()
            .does(&[overload!(|m, bound: crate::math::number::Rational| {
                m.say(|_| "The sieve of Eratosthenes is run on counts alone: each prime p takes away the numbers whose least factor it is.");
                Ok(Integer::from(counting::prime_count(bound.floor().max(Integer::ZERO).to().unwrap_or(u64::MAX))?))
            })])
            .examples(&[("10^6 primepi", "78498")])
            .topics("prime counting function"),
        Word::computes("jacobi", "The Jacobi symbol of a over an odd positive n; for a prime, Legendre's")
            .noun()
            .does(&[overload!(|m, a: Integer, n: Integer| {
                if n.is_even() || n.is_negative() {
                    return Err(Error::new("the lower number must be odd and positive"));
                }
                m.say(|_| "Factors 2 are taken out, and quadratic reciprocity swaps the two, as in Euclid's algorithm.");
                Ok(Integer::from(modular::jacobi(&a.modulo(&n), &n)?))
            })])
            .examples(&[("1001 9907 jacobi", "-1")])
            .topics("Legendre symbol, quadratic residue"),
        Word::computes("primroot", "The least primitive root modulo n")
            .added()
            .does(&[overload!(|m, n: Integer| {
                m.say(|_| "It is the first unit g for which g^(totient/q) is not 1 for any prime q that divides the totient.");
                Ok(counting::primitive_root(&n)?)
            })])
            .examples(&[("41 primroot", "6")])
            .synonyms("primitiveroot")
            .topics("generator modulo a prime"),
        Word::computes("sqrtmod", "The set of the square roots of a modulo a prime")
            .added()
            .does(&[overload!(|m, a: Integer, p: Integer| {
                if !p.is_positive() || !prime::test(&p)?.is_prime() {
                    return Err(Error::new("the modulus must be prime"));
                }
                m.say(|_| "The Legendre symbol tells whether there is a root, and the method of Tonelli and Shanks finds it.");
                Ok(Object::set(counting::square_roots(&a, &p)?.into_iter().map(Object::from))?)
            })])
            .examples(&[("10 13 sqrtmod", "{6, 7}"), ("5 13 sqrtmod", "{}")])
            .topics("modular square root, quadratic residue"),
    ],
};

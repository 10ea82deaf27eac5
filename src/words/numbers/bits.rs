//! Integers in other bases, and as strings of bits in two's complement.

use crate::budget;
use crate::machine::{Count, Machine, Result, Subject, Word, overload};
use crate::math::number::Integer;
use crate::object::Object;
use crate::render::{self, Style};

macro_rules! base {
    ($name:literal, $radix:literal, $help:literal, $example:expr) => {
        Word::command($name, $help)
            .does(&[overload!(|m| {
                m.modes.style.radix = $radix;
                Ok(())
            })])
            .examples(&[$example])
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Bits",
    words: &[
        base!("hex", 16, "Show integers in base 16", ("255 hex", "0xff"))
            .synonyms("hexadecimal")
            .topics("radix, base conversion"),
        base!("dec", 10, "Show integers in base 10, as at the start", ("hex 0xff dec", "255"))
            .topics("decimal base, radix"),
        base!("oct", 8, "Show integers in base 8", ("15 oct", "0o17"))
            .synonyms("octal")
            .topics("radix"),
        base!("bin", 2, "Show integers in base 2", ("5 bin", "0b101"))
            .synonyms("binary")
            .topics("radix, bits"),
        Word::computes("band", "The bits that are set in both")
            .does(&[overload!(|m, a: Integer, b: Integer| Ok(kept(
                m,
                &a & &b,
                &[&a, &b],
                "A bit is set where it is set in both."
            )))])
            .symbolic()
            .examples(&[("0b1100 0b1010 band", "8")])
            .synonyms("bitand")
            .topics("bitwise and, mask"),
        Word::computes("bor", "The bits that are set in either")
            .does(&[overload!(|m, a: Integer, b: Integer| Ok(kept(
                m,
                &a | &b,
                &[&a, &b],
                "A bit is set where it is set in either."
            )))])
            .symbolic()
            .examples(&[("0b1100 0b1010 bor", "14")])
            .synonyms("bitor")
            .topics("bitwise or"),
        Word::computes("bxor", "The bits that are set in exactly one")
            .does(&[overload!(|m, a: Integer, b: Integer| Ok(kept(
                m,
                &a ^ &b,
                &[&a, &b],
                "A bit is set where the two differ."
            )))])
            .symbolic()
            .examples(&[("0b1100 0b1010 bxor", "6")])
            .synonyms("bitxor")
            .topics("bitwise exclusive or"),
        Word::computes("bnot", "Flip every bit")
            .does(&[overload!(|m, a: Integer| Ok(kept(
                m,
                -&a - Integer::ONE,
                &[&a],
                "Flipping every bit of a gives -a - 1 in two's complement."
            )))])
            .symbolic()
            .examples(&[("5 bnot", "-6"), ("8 wordsize 5 bnot", "250")])
            .synonyms("bitnot")
            .topics("bitwise not, complement"),
        Word::computes("shl", "Shift left by n bits")
            .does(&[overload!(|m, a: Integer, n: Integer| shifted(m, &a, &n))])
            .symbolic()
            .examples(&[("1 10 shl", "1024")])
            .synonyms("lshift")
            .topics("bit shift"),
        Word::computes("shr", "Shift right by n bits")
            .does(&[overload!(|m, a: Integer, n: Integer| shifted(m, &a, &-n))])
            .symbolic()
            .examples(&[("1000 3 shr", "125")])
            .synonyms("rshift")
            .topics("bit shift"),
        Word::command(
            "wordsize",
            "Keep only the lowest n bits in the bit words; 0 keeps all, as at the start",
        )
        .does(&[overload!(|m, n: Count| {
            budget::check_magnitude(n.0 as f64)?;
            m.modes.word_size = (n.0 > 0).then_some(n.0 as u32);
            Ok(())
        })])
        .examples(&[("8 wordsize 0xff 4 shl", "240")])
        .synonyms("stws")
        .topics("bit width, two's complement, overflow"),
    ],
};

fn masked(machine: &Machine, n: &Integer) -> Integer {
    machine
        .modes
        .word_size
        .map_or_else(|| n.clone(), |size| n & &((&Integer::ONE << size.into()) - Integer::ONE))
}

fn kept(
    machine: &mut Machine,
    value: Integer,
    operands: &[&Integer],
    rule: &'static str,
) -> Integer {
    let result = masked(machine, &value);
    machine.say(|_| rule);
    machine.say(|m| {
        let binary = |n: &&Integer| {
            render::brief(&Object::from((*n).clone()), &Style { radix: 2, ..m.modes.style })
        };
        format!(
            "In binary: {} -> {}.",
            operands.iter().map(binary).collect::<Vec<_>>().join(", "),
            binary(&&result)
        )
    });
    if let Some(size) = machine.modes.word_size {
        machine.say(|_| format!("The word size keeps the lowest {size} bits."));
    }
    result
}

fn shifted(machine: &mut Machine, a: &Integer, left: &Integer) -> Result<Integer> {
    let (start, places) = (masked(machine, a), left.abs().to().unwrap_or(u64::MAX));
    if left.is_negative() {
        let value = &start >> places.min(start.bits() + 1);
        return Ok(kept(
            machine,
            value,
            &[a],
            "Each place to the right halves the number, rounding down.",
        ));
    }
    let places = if start.is_zero() {
        0
    } else {
        places.min(machine.modes.word_size.map_or(u64::MAX, u64::from))
    };
    budget::check_magnitude(start.log2() + places as f64)?;
    Ok(kept(machine, &start << places, &[a], "Each place to the left doubles the number."))
}

//! The built-in units and their prefixes. The table is read when the first unit is met.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::math::expr::Expr;
use crate::math::number::{Integer, Rational};
use crate::math::{Error, Name, Result};

pub struct Record {
    pub symbol: &'static str,
    pub size: &'static str,
    /// Empty for a base unit.
    pub in_terms_of: &'static str,
    prefixes: &'static str,
    pub names: &'static str,
    pub note: &'static str,
}

/// The symbol, the name, the base and the exponent.
type Prefix = (&'static str, &'static str, i64, i64);

#[rustfmt::skip]
const PREFIXES: [Prefix; 33] = [
    ("da", "deca", 10, 1), ("da", "deka", 10, 1), ("h", "hecto", 10, 2), ("k", "kilo", 10, 3), ("M", "mega", 10, 6),
    ("G", "giga", 10, 9), ("T", "tera", 10, 12), ("P", "peta", 10, 15), ("E", "exa", 10, 18), ("Z", "zetta", 10, 21),
    ("Y", "yotta", 10, 24), ("R", "ronna", 10, 27), ("Q", "quetta", 10, 30), ("d", "deci", 10, -1),
    ("c", "centi", 10, -2), ("m", "milli", 10, -3), ("u", "micro", 10, -6), ("n", "nano", 10, -9),
    ("p", "pico", 10, -12), ("f", "femto", 10, -15), ("a", "atto", 10, -18), ("z", "zepto", 10, -21),
    ("y", "yocto", 10, -24), ("r", "ronto", 10, -27), ("q", "quecto", 10, -30), ("Ki", "kibi", 2, 10),
    ("Mi", "mebi", 2, 20), ("Gi", "gibi", 2, 30), ("Ti", "tebi", 2, 40), ("Pi", "pebi", 2, 50),
    ("Ei", "exbi", 2, 60), ("Zi", "zebi", 2, 70), ("Yi", "yobi", 2, 80),
];

/// Codes of ISO 4217. Each is a dimension of its own until a rate ties it to another.
pub const CURRENCIES: &str = "AED ARS AUD BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD \
    HUF IDR ILS INR ISK JPY KES KRW KWD MAD MXN MYR NGN NOK NZD PEN PHP PKR PLN QAR RON RSD RUB SAR \
    SEK SGD THB TRY TWD UAH USD VND ZAR";
const CURRENCY_NAMES: [(&str, &str); 4] =
    [("EUR", "€ euro euros"), ("USD", "$ dollar dollars"), ("GBP", "£"), ("JPY", "¥ yen")];

pub static RECORDS: LazyLock<Vec<Record>> = LazyLock::new(|| {
    let record = |line: &'static str| {
        let mut fields = line.split('|').map(str::trim);
        let [symbol, size, in_terms_of, prefixes, names, note] =
            std::array::from_fn(|_| fields.next().unwrap_or_default());
        Record { symbol, size, in_terms_of, prefixes, names, note }
    };
    include_str!("catalogue.txt").lines().filter(|it| !it.starts_with('#')).map(record).collect()
});

static SPELLINGS: LazyLock<HashMap<&str, &Record>> = LazyLock::new(|| {
    RECORDS.iter().flat_map(|it| it.spellings().map(move |spelling| (spelling, it))).collect()
});

impl Record {
    pub fn spellings(&self) -> impl Iterator<Item = &'static str> {
        [self.symbol].into_iter().chain(self.names.split_whitespace())
    }

    fn takes(&self, &(_, _, base, exponent): &Prefix) -> bool {
        match self.prefixes {
            "si" => base == 10,
            "large" => base == 10 && exponent >= 3,
            "data" => exponent >= 3,
            _ => false,
        }
    }
}

/// A unit of the table, with a prefix or without.
#[derive(Clone, Copy)]
pub struct Found {
    pub record: &'static Record,
    prefix: Option<&'static Prefix>,
}

impl Found {
    /// How many of the record's `in_terms_of` it is.
    pub fn size(self) -> Result<Expr> {
        let &(_, _, base, exponent) = self.prefix.unwrap_or(&("", "", 1, 0));
        let mut size = Expr::from(Rational::from(base).pow(&exponent.into())?);
        for (place, part) in self.record.size.split('/').enumerate() {
            for factor in part.split('*').filter(|factor| !factor.is_empty()) {
                let factor = decimal(factor).map_or_else(Expr::pi, Expr::from);
                size = if place == 0 { size.times(&factor)? } else { size.over(&factor)? };
            }
        }
        Ok(size)
    }
}

/// An unsigned decimal such as `1.5e-3`.
pub fn decimal(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = Integer::parse(&format!("{whole}{places}"), 10)?;
    let scale = Rational::power_of_ten(exponent.parse::<i64>().ok()? - places.len() as i64).ok()?;
    Some(Rational::from(digits) * scale)
}

/// A name of three letters or more may be in the plural.
fn by_name(name: &str) -> Option<&'static Record> {
    let singular = |ending| {
        let stem = name.strip_suffix(ending).filter(|stem| stem.len() > 2)?;
        let record = *SPELLINGS.get(stem)?;
        record.names.split(' ').any(|own| own == stem).then_some(record)
    };
    SPELLINGS.get(name).copied().or_else(|| singular("s")).or_else(|| singular("es"))
}

/// A unit's own spelling wins over a prefix: `min` is no milli-inch.
pub fn find(name: &str) -> Option<Found> {
    let prefixed = |name: &str| {
        PREFIXES.iter().find_map(|prefix| {
            // `G` and `M` are units only by themselves, so that `MM` and `kG` are not taken for any.
            let short = name.strip_prefix(prefix.0).filter(|rest| !["G", "M"].contains(rest));
            let long = name.strip_prefix(prefix.1).filter(|rest| rest.len() > 2);
            let record =
                long.into_iter().chain(short).filter_map(by_name).find(|it| it.takes(prefix))?;
            Some(Found { record, prefix: Some(prefix) })
        })
    };
    let exactly = |name: &str| {
        by_name(name).map(|record| Found { record, prefix: None }).or_else(|| prefixed(name))
    };
    let is_capitalised = name.len() > 3 && name.chars().skip(1).all(char::is_lowercase);
    exactly(&name.replace(['µ', 'μ'], "u")).or_else(|| {
        let found = exactly(&name.to_lowercase()).filter(|_| is_capitalised)?;
        // The case of a prefix's symbol matters.
        found.prefix.is_none_or(|it| name.to_lowercase().starts_with(it.1)).then_some(found)
    })
}

pub fn is_currency(name: &str) -> bool {
    name.len() == 3 && CURRENCIES.split(' ').any(|code| code == name)
}

/// The ASCII symbol of the built-in unit that a name spells.
pub fn symbol(name: &str) -> Option<Name> {
    let named = CURRENCY_NAMES.iter().find(|(_, names)| names.split(' ').any(|own| own == name));
    if let Some(code) = named.map(|it| it.0).or(is_currency(name).then_some(name)) {
        return Some(code.into());
    }
    let found = find(name)?;
    let Some(prefix) = found.prefix else { return Some(found.record.symbol.into()) };
    let short = format!("{}{}", prefix.0, found.record.symbol);
    let reads_back =
        short == "kg" || find(&short).is_some_and(|it| it.record.symbol == found.record.symbol);
    Some(Name::new(if reads_back { &short } else { name }))
}

/// The error for a name that is no unit, with the units that are one slip away.
pub fn unknown(name: &str) -> Error {
    let letters: Vec<char> = name.chars().take(40).collect();
    let mut slips = vec![name.to_lowercase(), name.to_uppercase()];
    let edited = |at: usize, dropped: usize, new: &[char]| {
        let rest = letters.get(at + dropped..).unwrap_or_default();
        letters[..at].iter().chain(new).chain(rest).collect::<String>()
    };
    for (at, &letter) in letters.iter().enumerate() {
        slips.extend(
            [letter.to_ascii_uppercase(), letter.to_ascii_lowercase()]
                .map(|it| edited(at, 1, &[it])),
        );
    }
    slips.push(
        name.chars()
            .take(1)
            .flat_map(char::to_lowercase)
            .chain(name.to_uppercase().chars().skip(1))
            .collect(),
    );
    for at in (0..=letters.len()).rev().filter(|_| letters.len() > 2) {
        slips.extend(letters.get(at..at + 2).map(|pair| edited(at, 2, &[pair[1], pair[0]])));
        slips.push(edited(at, 1, &[]));
        slips.extend(('a'..='z').flat_map(|it| [edited(at, 0, &[it]), edited(at, 1, &[it])]));
    }
    let mut near: Vec<(Name, String)> = Vec::new();
    for slip in slips {
        if let Some(unit) = symbol(&slip).filter(|unit| near.iter().all(|it| it.0 != *unit)) {
            near.push((unit, format!("`{slip}`")));
        }
    }
    let near: Vec<String> = near.into_iter().take(2).map(|it| it.1).collect();
    let advice = match near.is_empty() {
        true => "\"\" units lists them, and `defunit` makes one".into(),
        false => format!("did you mean {}?", near.join(" or ")),
    };
    Error::invalid(format!("there is no unit `{name}`; {advice}"))
}

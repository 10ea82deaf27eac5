//! Content markup, which MathML defines by OpenMath's symbols.

use super::xml::{Element, SEPARATOR};
use crate::budget;
use crate::formats::exchange::functions::{self, Notation};
use crate::formats::exchange::names;
use crate::formats::exchange::openmath::dictionary::{self, STANDARD_BASE};
use crate::formats::exchange::openmath::meaning;
use crate::formats::exchange::shapes::{self, call, whole};
use crate::formats::exchange::typeset::vocabulary::{greek_name, is_relation};
use crate::formats::{Remarks, Result, excerpt};
use crate::math::number::Integer;
use crate::object::{Object, Syntax};
use crate::syntax::{self, Bracket, Op, Tree};

/// Each dictionary with its elements. After a colon comes the symbol's name, where that differs.
const SYMBOLS: [(&str, &str); 13] = [
    ("arith1", "plus minus times divide power gcd lcm"),
    ("relation1", "eq neq lt gt leq geq approx"),
    ("logic1", "and or xor not implies equivalent true false"),
    ("integer1", "factorial quotient rem:remainder factorof"),
    ("transc1", "exp"),
    ("nums1", "pi exponentiale:e imaginaryi:i infinity eulergamma:gamma notanumber:NaN"),
    ("setname1", "naturalnumbers:N integers:Z rationals:Q reals:R complexes:C"),
    (
        "set1",
        "union intersect setdiff in notin subset prsubset notsubset notprsubset emptyset card:size cartesianproduct:cartesian_product",
    ),
    ("linalg1", "determinant transpose vectorproduct scalarproduct"),
    ("linalg2", "vector matrix matrixrow"),
    ("piece1", "piecewise piece otherwise"),
    ("s_data1", "mean median variance sdev"),
    ("fns1", "compose:left_compose"),
];
const QUALIFIERS: [&str; 7] =
    ["bvar", "lowlimit", "uplimit", "degree", "logbase", "condition", "domainofapplication"];

pub fn is_content(element: &Element) -> bool {
    ["apply", "ci", "cn", "csymbol", "cs", "bind", "set", "list"].contains(&element.name.as_str())
        || symbol(&element.name).is_some()
}

fn symbol(element: &str) -> Option<Syntax> {
    let listed = SYMBOLS.iter().find_map(|(dictionary, elements)| {
        let mut pairs =
            elements.split(' ').map(|pair| pair.split_once(':').unwrap_or((pair, pair)));
        pairs.find(|(own, _)| *own == element).map(|(_, name)| format!("{dictionary}.{name}"))
    });
    let function = || {
        functions::theirs(Notation::OpenMath, functions::ours(Notation::MathMl, element)?)
            .map(String::from)
    };
    dictionary::symbol(&listed.or_else(function)?).as_name().map(meaning::symbol)
}

pub fn tree(element: &Element, remarks: &mut Remarks) -> Result<Syntax> {
    Reader { remarks }.tree(element)
}

struct Reader<'a> {
    remarks: &'a mut Remarks,
}

/// The parts of an application that are no arguments. Each is taken out when it is understood.
struct Qualifiers<'a>(Vec<&'a Element>);

impl<'a> Qualifiers<'a> {
    fn take(&mut self, name: &str) -> Option<&'a Element> {
        self.0.iter().position(|element| element.name == name).map(|place| self.0.remove(place))
    }
}

impl Reader<'_> {
    fn all<'e>(&mut self, elements: impl IntoIterator<Item = &'e Element>) -> Result<Vec<Syntax>> {
        elements.into_iter().map(|element| self.tree(element)).collect()
    }

    fn apply(&mut self, head: Syntax, arguments: Vec<Syntax>, at: &Element) -> Syntax {
        meaning::application(head, arguments, (at.line, self.remarks))
    }

    fn tree(&mut self, element: &Element) -> Result<Syntax> {
        budget::descend()?;
        element.pass_over_others("type base cd closure order", self.remarks);
        let (name, text, children) =
            (element.name.as_str(), element.text.trim(), &element.children[..]);
        if !text.is_empty() && !["ci", "cn", "cs", "csymbol"].contains(&name) {
            return Err(element.error("cannot hold text"));
        }
        let is_qualified = children.iter().any(|child| QUALIFIERS.contains(&child.name.as_str()));
        Ok(match (name, children) {
            ("cn", []) => number(element).ok_or_else(|| {
                element
                    .error(format_args!("holds {}, which is no number of its type", excerpt(text)))
            })?,
            ("ci", _) => meaning::variable(
                identifier(element).ok_or_else(|| element.error("holds no name"))?,
            ),
            ("cs", []) => Tree::leaf(element.text.as_str()),
            ("csymbol", []) if let Some(dictionary) = element.attribute("cd") => {
                meaning::symbol(dictionary::kept(dictionary, text, STANDARD_BASE))
            }
            ("csymbol", []) if !text.is_empty() => meaning::variable(names::ours(text)),
            ("semantics", [first, ..]) => self.tree(first)?,
            ("apply" | "bind" | "reln", [head, parts @ ..]) => self.application(head, parts)?,
            ("lambda", _) | ("set", _) if is_qualified => self.application(element, children)?,
            ("set", _) => Tree::list(Bracket::Curly, self.all(children)?),
            ("list", _) => Tree::list(Bracket::Tuple, self.all(children)?),
            ("interval", [_, _]) => {
                let closure = element.attribute("closure").unwrap_or("closed");
                Tree::list(
                    Bracket::Interval {
                        left_open: closure.starts_with("open"),
                        right_open: closure.ends_with("open"),
                    },
                    self.all(children)?,
                )
            }
            ("" | "math" | "annotation-xml", [_, ..]) => shapes::several(self.all(children)?),
            (_, [only]) if QUALIFIERS.contains(&name) => self.tree(only)?,
            (_, []) if let Some(symbol) = symbol(name) => symbol,
            _ if let Some(symbol) = symbol(name) => {
                let parts = self.all(children)?;
                self.apply(symbol, parts, element)
            }
            _ => return Err(element.error("is not understood here")),
        }
        .within_limits()?)
    }

    fn application(&mut self, head: &Element, parts: &[Element]) -> Result<Syntax> {
        let (qualifiers, arguments): (Vec<_>, Vec<_>) =
            parts.iter().partition(|part| QUALIFIERS.contains(&part.name.as_str()));
        let (mut qualifiers, arguments) = (Qualifiers(qualifiers), self.all(arguments)?);
        let tree = match self.bound(head, &mut qualifiers, &arguments)? {
            Some(tree) => tree,
            None => self.plain(head, &mut qualifiers, arguments)?,
        };
        qualifiers.0.first().map_or(Ok(tree), |left| {
            Err(left.error(format_args!("is not understood with <{}>", head.name)))
        })
    }

    fn qualifier(&mut self, qualifiers: &mut Qualifiers, name: &str) -> Result<Option<Syntax>> {
        qualifiers.take(name).map(|element| self.tree(element)).transpose()
    }

    fn plain(
        &mut self,
        head: &Element,
        qualifiers: &mut Qualifiers,
        mut arguments: Vec<Syntax>,
    ) -> Result<Syntax> {
        let function = match (head.name.as_str(), &arguments[..]) {
            ("minus", [_]) => dictionary::symbol("arith1.unary_minus"),
            ("plus" | "times" | "and" | "or", [only]) => return Ok(only.clone()),
            ("log", [x]) => {
                return Ok(shapes::logarithm(
                    self.qualifier(qualifiers, "logbase")?.unwrap_or_else(|| whole(10)),
                    x.clone(),
                ));
            }
            ("min" | "max", [_, _, ..]) => return Ok(Tree::call(head.name.as_str(), arguments)),
            ("min" | "max", [_]) => dictionary::symbol(&format!("minmax1.{}", head.name)),
            ("diff", [_]) => dictionary::symbol("calculus1.diff"),
            ("root", [_]) => {
                arguments.push(self.qualifier(qualifiers, "degree")?.unwrap_or_else(|| whole(2)));
                dictionary::symbol("arith1.root")
            }
            _ => self.tree(head)?,
        };
        // A relation holds between each argument and the next.
        let id = dictionary::identity(&function);
        if arguments.len() > 2
            && dictionary::OPERATORS
                .iter()
                .any(|(op, own)| *own == id && is_relation(*op) && *op != Op::NotEqual)
        {
            let links = Vec::from_iter(
                arguments.windows(2).map(|pair| self.apply(function.clone(), pair.to_vec(), head)),
            );
            return Tree::chain(Op::And, links).ok_or_else(|| head.error("needs arguments"));
        }
        Ok(self.apply(function, arguments, head))
    }

    /// An application with bound variables.
    fn bound(
        &mut self,
        head: &Element,
        qualifiers: &mut Qualifiers,
        arguments: &[Syntax],
    ) -> Result<Option<Syntax>> {
        // The variables, each with the order of a derivative by it.
        let mut steps = Vec::new();
        while let Some(bvar) = qualifiers.take("bvar") {
            let (orders, variables): (Vec<_>, Vec<_>) =
                bvar.children.iter().partition(|part| part.name == "degree");
            let order = self.all(orders)?.pop().unwrap_or_else(|| whole(1));
            steps
                .extend(self.all(variables)?.into_iter().map(|variable| (variable, order.clone())));
        }
        let variables = Vec::from_iter(steps.iter().map(|(variable, _)| variable.clone()));
        let (Some(x), name) = (variables.first().cloned(), head.name.as_str()) else {
            return Ok(None);
        };
        let unclear = || head.error("is not understood with these parts");
        // A set has a condition in place of a body.
        if name == "set" && arguments.iter().all(|only| *only == x) && variables.len() == 1 {
            let condition = self.qualifier(qualifiers, "condition")?.ok_or_else(unclear)?;
            return Ok(Some(Tree::list(
                Bracket::Curly,
                vec![Tree::infix(Op::Colon, x, condition)],
            )));
        }
        let (body, mut ends) = match arguments {
            [body] => (body.clone(), None),
            [range, body] if matches!(name, "int" | "sum" | "product") => {
                (body.clone(), Some(range.clone()))
            }
            _ => return Err(unclear()),
        };
        Ok(Some(match name {
            "diff" | "partialdiff" => {
                // The total order repeats what the variables say.
                qualifiers.take("degree").filter(|_| name == "partialdiff");
                steps.iter().try_fold(body, |body, (x, order)| {
                    shapes::derivative(body, x, order).within_limits()
                })?
            }
            // The range may be an argument, a domain, or two limits, but only one of those.
            "int" | "sum" | "product" if variables.len() == 1 => {
                ends = ends.or(self.qualifier(qualifiers, "domainofapplication")?);
                let interval = ends
                    .map(|ends| {
                        shapes::entries(&ends, Bracket::CLOSED)
                            .map(<[Syntax]>::to_vec)
                            .ok_or_else(unclear)
                    })
                    .transpose()?;
                match (
                    interval.as_deref(),
                    self.qualifier(qualifiers, "lowlimit")?,
                    self.qualifier(qualifiers, "uplimit")?,
                ) {
                    (Some([from, to]), None, None) => {
                        call(name, [from.clone(), to.clone(), body, x])
                    }
                    (None, Some(from), Some(to)) => call(name, [from, to, body, x]),
                    (None, None, None) if name == "int" => call("integrate", [body, x]),
                    _ => return Err(unclear()),
                }
            }
            "limit" if variables.len() == 1 => {
                let (word, point) = self.approach(qualifiers)?.ok_or_else(unclear)?;
                call(word, [body, x, point])
            }
            // A condition on the variables joins the body.
            "forall" | "exists" => {
                let guard = if name == "forall" { Op::Implies } else { Op::And };
                let body = self
                    .qualifier(qualifiers, "condition")?
                    .into_iter()
                    .fold(body, |body, condition| Tree::infix(guard, condition, body));
                meaning::binding(&dictionary::symbol(&format!("quant1.{name}")), &variables, &body)
            }
            "lambda" => meaning::binding(&dictionary::symbol("fns1.lambda"), &variables, &body),
            "csymbol" => meaning::binding(&self.tree(head)?, &variables, &body),
            _ => return Err(unclear()),
        }))
    }

    /// The word for a limit, and its point.
    fn approach(&mut self, qualifiers: &mut Qualifiers) -> Result<Option<(&'static str, Syntax)>> {
        match qualifiers.take("condition").map(|condition| &condition.children[..]) {
            Some([only])
                if let [tends, _, point] = &only.children[..]
                    && tends.name == "tendsto" =>
            {
                let word = match tends.attribute("type") {
                    Some("above") => "limitright",
                    Some("below") => "limitleft",
                    _ => "limit",
                };
                Ok(Some((word, self.tree(point)?)))
            }
            Some(_) => Ok(None),
            None => Ok(self.qualifier(qualifiers, "lowlimit")?.map(|point| ("limit", point))),
        }
    }
}

/// A name as text, or as a letter with a subscript.
fn identifier(element: &Element) -> Option<crate::math::Name> {
    let spelled = |element: &Element| match element.text.trim().chars().collect::<Vec<_>>()[..] {
        [] => None,
        [letter] if let Some(name) = greek_name(letter) => {
            Some(name.trim_start_matches("var").to_string())
        }
        _ => Some(element.text.trim().to_string()),
    };
    match &element.children[..] {
        [] => Some(names::ours(&spelled(element)?)),
        [only] if only.name == "mi" => identifier(only),
        [only] if let ("msub", [stem, index]) = (only.name.as_str(), &only.children[..]) => {
            Some(crate::formats::exchange::indices::labelled(&spelled(stem)?, &spelled(index)?))
        }
        _ => None,
    }
}

fn number(element: &Element) -> Option<Syntax> {
    let base = element
        .attribute("base")
        .map_or(Some(10), |base| base.parse().ok().filter(|base| (2..=36).contains(base)))?;
    let part = |text: &str| {
        let size = text.trim().trim_start_matches('-');
        let leaf = match base {
            10 => Tree::leaf(syntax::read_number(size).ok()?),
            _ => Tree::leaf(Object::from(Integer::parse(size, base)?)),
        };
        Some(if text.trim().starts_with('-') { shapes::negated(leaf) } else { leaf })
    };
    let applied = |id, a, b| {
        Some(meaning::application(
            dictionary::symbol(id),
            vec![part(a)?, part(b)?],
            (element.line, &mut Remarks::default()),
        ))
    };
    match (element.attribute("type").unwrap_or("real"), element.text.split_once(SEPARATOR)) {
        ("integer" | "real" | "double", None) => part(&element.text),
        ("rational", Some((above, below))) => applied("nums1.rational", above, below),
        ("complex-cartesian", Some((re, im))) => applied("complex1.complex_cartesian", re, im),
        ("complex-polar", Some((size, angle))) => applied("complex1.complex_polar", size, angle),
        ("e-notation", Some((digits, exponent))) if base == 10 => {
            part(&format!("{}e{}", digits.trim(), exponent.trim()))
        }
        ("constant", None) => [("π", "pi"), ("ⅇ", "e"), ("ⅈ", "i"), ("∞", "inf")]
            .iter()
            .find(|(sign, _)| *sign == element.text.trim())
            .map(|(_, name)| Tree::name(*name)),
        _ => None,
    }
}

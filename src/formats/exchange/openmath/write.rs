//! From a tree to XML.

use super::definitions;
use super::dictionary::{
    self, CONSTANTS, CONSTRUCTS, LIMITS, OPERATORS, STANDARD_BASE, STATISTICS, apply, functions,
    symbol,
};
use super::meaning::abstraction;
use crate::budget;
use crate::formats::exchange::names;
use crate::formats::{Error, Result};
use crate::math::Name;
use crate::math::number::Number;
use crate::math::number::decimal::Digits;
use crate::object::{Object, Syntax};
use crate::render::{self, Notation, Style};
use crate::syntax::{self, Bracket, Node, Op, Tree};

pub fn document(tree: &Syntax, style: &Style) -> Result<String> {
    let mut writer = Writer {
        xml: String::new(),
        style: Style { radix: 10, notation: Notation::Standard, ..*style },
    };
    writer.tree(tree)?;
    Ok(format!(
        "<OMOBJ xmlns=\"http://www.openmath.org/OpenMath\" version=\"2.0\" cdbase=\"{STANDARD_BASE}\">{}</OMOBJ>\n",
        writer.xml
    ))
}

/// XML has no way to write most control characters.
fn escaped(text: &str) -> Result<String> {
    if let Some(control) = text
        .chars()
        .find(|c| *c < ' ' && !"\t\n\r".contains(*c) || matches!(c, '\u{fffe}' | '\u{ffff}'))
    {
        return Err(Error::Refused(format!(
            "XML cannot hold the character {}",
            control.escape_unicode()
        )));
    }
    Ok(quick_xml::escape::escape(text).replace('\r', "&#13;"))
}

fn bind(binder: &str, variables: Vec<Syntax>, body: Syntax) -> Syntax {
    Tree::call("openmath_bind", vec![symbol(binder), Tree::list(Bracket::Tuple, variables), body])
}

fn lambda(variable: &Syntax, body: &Syntax) -> Syntax {
    bind("fns1.lambda", vec![variable.clone()], body.clone())
}

fn typed(parameter: &Syntax) -> Syntax {
    let attributed = |(name, domain): (&Syntax, &Syntax)| {
        Tree::call(
            "openmath_attribute",
            vec![
                Tree::list(Bracket::Tuple, vec![symbol("ecc.type"), domain.clone()]),
                name.clone(),
            ],
        )
    };
    parameter.operands(Op::In).map_or_else(|| parameter.clone(), attributed)
}

fn fraction(tree: &Syntax) -> Option<(&Syntax, &Syntax)> {
    let is_integer =
        |part: &Syntax| matches!(part.as_leaf(), Some(Object::Number(Number::Integer(_))));
    tree.operands(Op::Divide).filter(|(above, below)| is_integer(above) && is_integer(below))
}

/// The top of a tree in terms of symbols, where the standard dictionaries have a shape of their own for it.
fn standard_shape(tree: &Syntax) -> Option<Syntax> {
    Some(match tree.node() {
        _ if let Some(defined) = definitions::written(tree) => defined,
        _ if let Some((above, below)) = fraction(tree) => {
            apply("nums1.rational", [above.clone(), below.clone()])
        }
        Node::Prefix(Op::Negate, size) if let Some((above, below)) = fraction(size) => {
            apply("nums1.rational", [Tree::prefix(Op::Negate, above.clone()), below.clone()])
        }
        // The set that a variable runs through becomes a guard of the body.
        Node::Prefix(quantifier, statement) if quantifier.is_quantifier() => {
            let (parameter, body) = statement.operands(Op::Colon).filter(|(pattern, _)| {
                pattern.entries().len() == 1
                    && pattern.parameters().is_some()
                    && !matches!(pattern.node(), Node::List(..))
            })?;
            let (binder, guard) = if *quantifier == Op::ForAll {
                ("quant1.forall", Op::Implies)
            } else {
                ("quant1.exists", Op::And)
            };
            let guarded = parameter.op().map(|_| {
                apply(
                    OPERATORS.iter().find(|(op, _)| *op == guard).map_or("", |(_, id)| id),
                    [parameter.clone(), body.clone()],
                )
            });
            bind(binder, vec![typed(parameter)], guarded.unwrap_or_else(|| body.clone()))
        }
        // OpenMath's derivative and integral take a function and give one.
        Node::Infix(Op::MapsTo, pattern, body) => {
            match body.as_call().map(|(name, arguments)| (name.as_str(), arguments)) {
                Some((word @ ("diff" | "integrate"), [inner, variable]))
                    if variable == pattern && abstraction(tree).is_some() =>
                {
                    apply(
                        if word == "diff" { "calculus1.diff" } else { "calculus1.int" },
                        [lambda(variable, inner)],
                    )
                }
                _ if pattern.parameters()?.len() < 2
                    && matches!(pattern.node(), Node::List(..)) =>
                {
                    return None;
                }
                _ => {
                    bind("fns1.lambda", pattern.entries().iter().map(typed).collect(), body.clone())
                }
            }
        }
        Node::Infix(Op::Then, condition, branches) => {
            let (value, otherwise) = branches.operands(Op::Else)?;
            apply(
                "piece1.piecewise",
                [
                    apply("piece1.piece", [value.clone(), condition.clone()]),
                    apply("piece1.otherwise", [otherwise.clone()]),
                ],
            )
        }
        Node::List(bracket, entries) => list(*bracket, entries),
        Node::Quote(inner) => apply("kladblok1.quote", [inner.clone()]),
        _ => tree.as_call().and_then(|(name, arguments)| call(name.as_str(), arguments, tree))?,
    })
}

fn list(bracket: Bracket, entries: &[Syntax]) -> Syntax {
    let row = |row: &Syntax| {
        if let Node::List(Bracket::Square, cells) = row.node() {
            Some(apply("linalg2.matrixrow", cells.clone()))
        } else {
            None
        }
    };
    match (bracket, entries) {
        (Bracket::Tuple, _) => apply("list1.list", entries),
        (Bracket::Curly, []) => symbol("set1.emptyset"),
        (Bracket::Curly, [only])
            if let Some((pattern, test)) = only.operands(Op::Colon)
                && let Some((variable, domain)) = pattern.operands(Op::In)
                && variable.as_name().is_some() =>
        {
            apply("set1.suchthat", [domain.clone(), lambda(variable, test)])
        }
        (Bracket::Curly, _) => apply("set1.set", entries),
        (Bracket::Square, [_, ..])
            if let Some(rows) = entries.iter().map(row).collect::<Option<Vec<_>>>() =>
        {
            apply("linalg2.matrix", rows)
        }
        (Bracket::Square, _) => apply("linalg2.vector", entries),
        (Bracket::Interval { left_open, right_open }, _) => apply(
            &format!(
                "interval1.interval_{}",
                String::from_iter([left_open, right_open].map(|is_open| if is_open {
                    'o'
                } else {
                    'c'
                }))
            ),
            entries,
        ),
    }
}

fn call(word: &str, arguments: &[Syntax], whole: &Syntax) -> Option<Syntax> {
    let entries = |bracket| {
        arguments.first().and_then(|only| match only.node() {
            Node::List(own, entries) if *own == bracket && arguments.len() == 1 => {
                Some(entries.clone())
            }
            _ => None,
        })
    };
    Some(match (word, arguments) {
        ("sqrt", [x]) => apply("arith1.root", [x.clone(), Tree::leaf(2i64)]),
        ("log" | "log2", [x]) => {
            apply("transc1.log", [Tree::leaf(if word == "log" { 10i64 } else { 2 }), x.clone()])
        }
        ("min" | "max", [_, _, ..]) => {
            apply(&format!("minmax1.{word}"), [apply("set1.set", arguments)])
        }
        ("sum" | "product", [from, to, body, k]) if k.as_name().is_some() => apply(
            &format!("arith1.{word}"),
            [apply("interval1.integer_interval", [from.clone(), to.clone()]), lambda(k, body)],
        ),
        ("int", [from, to, body, x]) if x.as_name().is_some() => apply(
            "calculus1.defint",
            [apply("interval1.oriented_interval", [from.clone(), to.clone()]), lambda(x, body)],
        ),
        ("diff" | "integrate", [_, x]) if x.as_name().is_some() => Tree::new(Node::Call(
            Tree::infix(Op::MapsTo, x.clone(), whole.clone()),
            vec![x.clone()],
        )),
        ("diffat", [body, x, point]) if x.as_name().is_some() && x != point => {
            Tree::new(Node::Call(apply("calculus1.diff", [lambda(x, body)]), vec![point.clone()]))
        }
        ("perm", _) => apply("permutation1.list_perm", entries(Bracket::Square)?),
        (_, [body, x, point])
            if let Some((_, side)) = LIMITS.iter().find(|(known, _)| *known == word)
                && x.as_name().is_some() =>
        {
            apply("limit1.limit", [point.clone(), symbol(side), lambda(x, body)])
        }
        _ if let Some((_, id)) = STATISTICS.iter().find(|(known, _)| *known == word) => {
            apply(id, entries(Bracket::Tuple)?)
        }
        _ => apply(
            functions().find(|(known, arity, _)| *known == word && *arity == arguments.len())?.2,
            arguments,
        ),
    })
}

struct Writer {
    xml: String,
    style: Style,
}

impl Writer {
    fn element<'a>(
        &mut self,
        name: &str,
        children: impl IntoIterator<Item = &'a Syntax>,
    ) -> Result<()> {
        self.xml += &format!("<{name}>");
        children.into_iter().try_for_each(|child| self.tree(child))?;
        self.xml += &format!("</{name}>");
        Ok(())
    }

    fn tree(&mut self, tree: &Syntax) -> Result<()> {
        budget::descend()?;
        match tree.node() {
            _ if let Some(shape) = standard_shape(tree) => self.tree(&shape),
            Node::Leaf(object) => self.leaf(object),
            Node::Prefix(Op::Negate, size)
                if let Some(Object::Number(size)) = size.as_leaf()
                    && !size.is_zero() =>
            {
                self.number(&size.negated())
            }
            Node::Name(name) => self.name(*name),
            Node::Infix(..) => self.run(tree),
            Node::Prefix(op, operand) | Node::Postfix(op, operand) => {
                self.element("OMA", [&operator(*op), operand])
            }
            _ if let Some((name, parts)) = tree.as_call()
                && self.construct(name, parts)? =>
            {
                Ok(())
            }
            _ => self.element("OMA", tree.node().children()),
        }
    }

    /// Operands of one associative operator share an application. All are opened first, as a run leans left.
    fn run(&mut self, tree: &Syntax) -> Result<()> {
        let (first, rest) = if tree.operands(Op::Divide).is_some() {
            tree.spine(|_| false)
        } else {
            tree.spine(|op| {
                Some(op) == tree.op()
                    || op.priority() == Op::Plus.priority() && tree.priority() == op.priority()
            })
        };
        if rest.is_empty()
            || !matches!(
                rest[0].0,
                Op::Plus
                    | Op::Minus
                    | Op::Times
                    | Op::And
                    | Op::Or
                    | Op::Xor
                    | Op::Union
                    | Op::Intersect
            )
        {
            return self
                .element("OMA", tree.op().map(operator).iter().chain(tree.node().children()));
        }
        let groups: Vec<&[(Op, &Syntax)]> =
            rest.chunk_by(|a, b| a.0 == b.0 && a.0 != Op::Minus).collect();
        for group in groups.iter().rev() {
            self.xml += "<OMA>";
            self.tree(&operator(group[0].0))?;
        }
        self.tree(first)?;
        for group in groups {
            group.iter().try_for_each(|(_, operand)| self.tree(operand))?;
            self.xml += "</OMA>";
        }
        Ok(())
    }

    fn name(&mut self, name: Name) -> Result<()> {
        if let Some((_, id)) = CONSTANTS.iter().find(|(constant, _)| *constant == name.as_str()) {
            return self.tree(&symbol(id));
        }
        if let Some((.., id)) = functions().find(|(function, ..)| *function == name.as_str()) {
            return self.tree(&symbol(id));
        }
        let is_guarded =
            |stem: &&str| functions().any(|(function, ..)| function == stem.trim_end_matches('_'));
        self.xml += &match dictionary::unkept(name).as_deref() {
            Some([dictionary, symbol, base @ ..]) => {
                let base = base
                    .iter()
                    .map(|base| Ok(format!(" cdbase=\"{}\"", escaped(base)?)))
                    .collect::<Result<String>>()?;
                format!(
                    "<OMS{base} cd=\"{}\" name=\"{}\"/>",
                    escaped(dictionary)?,
                    escaped(symbol)?
                )
            }
            _ => format!(
                "<OMV name=\"{}\"/>",
                escaped(
                    &name
                        .as_str()
                        .strip_suffix('_')
                        .filter(is_guarded)
                        .map_or_else(|| names::theirs(name), String::from)
                )?
            ),
        };
        Ok(())
    }

    /// Writes back a construct that was kept as a call, if this is one.
    fn construct(&mut self, name: Name, parts: &[Syntax]) -> Result<bool> {
        let text = |part: &Syntax| {
            part.as_leaf().and_then(Object::as_text).map(|text| escaped(text)).transpose()
        };
        match (
            CONSTRUCTS
                .iter()
                .find(|(call, _)| *call == name.as_str())
                .map_or("", |(_, element)| element),
            parts,
        ) {
            ("OMBIND", [binder, variables, body]) => {
                self.xml += "<OMBIND>";
                self.tree(binder)?;
                self.element("OMBVAR", variables.entries())?;
                self.tree(body)?;
                self.xml += "</OMBIND>";
            }
            ("OMATTR", [pairs, object]) => {
                self.xml += "<OMATTR>";
                self.element("OMATP", pairs.entries())?;
                self.tree(object)?;
                self.xml += "</OMATTR>";
            }
            ("OME", [_, ..]) => self.element("OME", parts)?,
            ("OMB", [bytes]) if let Some(bytes) = text(bytes)? => {
                self.xml += &format!("<OMB>{bytes}</OMB>")
            }
            ("OMFOREIGN", [encoding, content])
                if let Some((encoding, content)) = text(encoding)?.zip(text(content)?) =>
            {
                self.xml += &format!("<OMFOREIGN encoding=\"{encoding}\">{content}</OMFOREIGN>");
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn leaf(&mut self, object: &Object) -> Result<()> {
        match object {
            Object::Number(number) => return self.number(number),
            Object::Text(text) => self.xml += &format!("<OMSTR>{}</OMSTR>", escaped(text)?),
            Object::Program(program) => {
                self.tree(&apply("kladblok1.program", [Tree::leaf(program.body().clone())]))?
            }
            _ => return Err(Error::cannot_hold("OpenMath", object)),
        }
        Ok(())
    }

    /// `OMF` is a double, which holds 15 digits and a small exponent. A longer decimal is a big float.
    fn number(&mut self, number: &Number) -> Result<()> {
        let text = render::exact_number(number, &self.style)?;
        let digits = syntax::read_number(&text)
            .ok()
            .and_then(|shown| Digits::whole(&*shown.as_rational()?, text.len() as u32).ok()?);
        match digits {
            _ if !number.is_decimal() => self.xml += &format!("<OMI>{text}</OMI>"),
            Some(Digits { significand, place }) if significand.bits() > 49 || place.abs() > 290 => {
                let parts = [significand, 10.into(), place.into()]
                    .map(|part| Object::from(part).tree(self.style.angle));
                self.tree(&apply("bigfloat1.bigfloat", parts))?;
            }
            _ => self.xml += &format!("<OMF dec=\"{text}\"/>"),
        }
        Ok(())
    }
}

fn operator(op: Op) -> Syntax {
    match OPERATORS.iter().find(|(known, _)| *known == op) {
        Some((_, id)) => symbol(id),
        None if matches!(op, Op::Custom(_)) => Tree::name(names::ours(op.ascii())),
        None => symbol(&dictionary::own_symbol(op)),
    }
}

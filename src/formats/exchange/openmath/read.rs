//! From XML to a tree. No entity is looked up, and nothing is fetched.

use std::collections::HashMap;

use quick_xml::events::{BytesStart, Event};

use super::dictionary::{self, CONSTRUCTS, STANDARD_BASE};
use super::meaning;
use crate::budget;
use crate::formats::exchange::names;
use crate::formats::{Error, Reading, Remarks, Result, excerpt};
use crate::math::number::Number;
use crate::object::Syntax;
use crate::syntax::{self, Bracket, Op, Tree};

#[derive(Default)]
struct Element {
    name: String,
    attributes: HashMap<String, String>,
    base: String,
    text: String,
    children: Vec<Syntax>,
}

/// The attributes that the standard gives its elements.
const ATTRIBUTES: [&str; 9] =
    ["id", "cdbase", "cdgroup", "version", "cd", "name", "dec", "hex", "href"];

pub fn tree(source: &str) -> Result<Reading<Syntax>> {
    let mut xml = quick_xml::Reader::from_str(source);
    let mut reader = Reader {
        open: vec![Element { base: STANDARD_BASE.into(), ..Element::default() }],
        named: HashMap::new(),
        line: 1,
        remarks: Remarks::default(),
    };
    let mut counted = 0;
    loop {
        budget::poll()?;
        let position = (xml.buffer_position() as usize).clamp(counted, source.len());
        reader.line +=
            source.as_bytes()[counted..position].iter().filter(|byte| **byte == b'\n').count();
        counted = position;
        let outcome = match xml.read_event() {
            Ok(Event::Eof) if reader.open.len() > 1 => {
                Err(format!("<{}> is never closed", reader.innermost().name))
            }
            Ok(Event::Eof) => {
                let outermost = std::mem::take(&mut reader.innermost().text);
                reader.pass_over_text(&outermost);
                match <[Syntax; 1]>::try_from(std::mem::take(&mut reader.innermost().children)) {
                    Ok([only]) => return Ok(reader.remarks.on(only)),
                    Err(all) if all.is_empty() => Err("there is no OpenMath object".into()),
                    Err(all) => return Ok(reader.remarks.on(Tree::list(Bracket::Tuple, all))),
                }
            }
            Ok(event) => reader.handle(event),
            Err(error) => Err(error.to_string()),
        };
        if let Err(message) = outcome {
            let line =
                syntax::Place::of(source, xml.buffer_position().max(xml.error_position()) as usize)
                    .line;
            return Err(Error::AtLine(line, syntax::inert(&message)));
        }
    }
}

struct Reader {
    open: Vec<Element>,
    /// The subtrees that have an `id`, for `OMR` to refer to.
    named: HashMap<String, Syntax>,
    line: usize,
    remarks: Remarks,
}

impl Reader {
    fn innermost(&mut self) -> &mut Element {
        if self.open.is_empty() {
            self.open.push(Element::default());
        }
        let last = self.open.len() - 1;
        &mut self.open[last]
    }

    fn pass_over_text(&mut self, text: &str) {
        if !text.trim().is_empty() {
            self.remarks.passed_over(self.line, "text outside the OpenMath objects");
        }
    }

    fn handle(&mut self, event: Event) -> Result<(), String> {
        match event {
            Event::Start(tag) => self.start(&tag)?,
            Event::Empty(tag) => self.start(&tag).and_then(|()| self.end())?,
            Event::End(_) => self.end()?,
            Event::Text(text) => self.innermost().text += &text,
            Event::CData(text) => self.innermost().text += &text,
            Event::GeneralRef(entity) => {
                let known =
                    quick_xml::escape::unescape(&format!("&{};", &*entity)).map(String::from);
                self.innermost().text += &known.map_err(|_| {
                    format!(
                        "the entity &{}; is not built into XML, and no other is ever looked up",
                        &*entity
                    )
                })?;
            }
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) | Event::Eof => {}
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart) -> Result<(), String> {
        let mut attributes = HashMap::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let value =
                quick_xml::escape::unescape(&attribute.value).map_err(|error| error.to_string())?;
            let (key, element): (&str, &str) =
                (attribute.key.as_ref(), tag.local_name().into_inner());
            let is_known = ATTRIBUTES.contains(&key)
                || key.starts_with("xmlns")
                || key.starts_with("xsi:")
                || element == "OMFOREIGN";
            if !is_known && element.starts_with("OM") {
                self.remarks.passed_over(self.line, format_args!("the attribute {}", excerpt(key)));
            }
            attributes.insert(attribute.key.as_ref().to_string(), value.into_owned());
        }
        let base = attributes
            .get("cdbase")
            .unwrap_or(&self.innermost().base)
            .trim_end_matches('/')
            .replace("https://openmath", "http://www.openmath")
            .replace("https://www.", "http://www.");
        self.open.push(Element {
            name: tag.local_name().as_ref().into(),
            attributes,
            base,
            ..Element::default()
        });
        Ok(())
    }

    fn end(&mut self) -> Result<(), String> {
        let element = self
            .open
            .pop()
            .filter(|_| !self.open.is_empty())
            .ok_or("an element closes that is not open")?;
        // What is foreign keeps its text, and loses its markup.
        if self.open.iter().rev().take(64).any(|outer| outer.name == "OMFOREIGN") {
            self.remarks.passed_over(self.line, "the markup of a foreign object");
            self.innermost().text += &element.text;
            return Ok(());
        }
        let id = element.attributes.get("id").cloned();
        let trees = match element.name.as_str() {
            name if !name.starts_with("OM")
                && self.open.iter().take(64).all(|outer| outer.name != "OMOBJ") =>
            {
                self.remarks.passed_over(self.line, "the markup around the OpenMath objects");
                self.pass_over_text(&element.text);
                element.children
            }
            _ => vec![self.build(element)?.within_limits().map_err(|stop| stop.to_string())?],
        };
        self.named.extend(id.zip(trees.first().cloned()));
        self.innermost().children.extend(trees);
        Ok(())
    }

    fn build(
        &mut self,
        Element { name, attributes, base, text, mut children }: Element,
    ) -> Result<Syntax, String> {
        let attribute = |key: &str| {
            attributes
                .get(key)
                .map(|value| value.trim())
                .filter(|value| !value.is_empty())
                .ok_or(format!("<{name}> lacks `{key}`"))
        };
        let construct = |parts| {
            Tree::call(
                CONSTRUCTS
                    .iter()
                    .find(|(_, element)| *element == name)
                    .map_or("", |(call, _)| call),
                parts,
            )
        };
        let digits: String = text.split_whitespace().collect();
        if !digits.is_empty() && !matches!(name.as_str(), "OMI" | "OMSTR" | "OMB" | "OMFOREIGN") {
            return Err(format!("<{name}> cannot hold text"));
        }
        Ok(match (name.as_str(), children.len()) {
            ("OMOBJ", 1) => children.remove(0),
            // Leaves.
            ("OMI", 0) => match syntax::read_number(&digits.replacen('x', "0x", 1)) {
                Ok(integer @ Number::Integer(_)) => signed(integer),
                _ => {
                    return Err(format!(
                        "`{}` is not an integer",
                        digits.chars().take(30).collect::<String>()
                    ));
                }
            },
            ("OMF", 0) => {
                attribute("dec").map_or_else(|_| binary_float(attribute("hex")?), decimal_float)?
            }
            ("OMV", 0) => meaning::variable(names::ours(attribute("name")?)),
            ("OMS", 0) => {
                meaning::symbol(dictionary::kept(attribute("cd")?, attribute("name")?, &base))
            }
            ("OMSTR", 0) => Tree::leaf(text),
            ("OMB", 0) => construct(vec![Tree::leaf(digits)]),
            ("OMFOREIGN", _) => construct(vec![
                Tree::leaf(attributes.get("encoding").cloned().unwrap_or_default()),
                Tree::leaf(text),
            ]),
            // Compound objects, and references to earlier ones.
            ("OMA", 1..) => {
                meaning::application(children.remove(0), children, (self.line, &mut self.remarks))
            }
            ("OMBIND", 3) => meaning::binding(&children[0], children[1].entries(), &children[2]),
            ("OMBVAR" | "OMATP", _) => Tree::list(Bracket::Tuple, children),
            ("OMATTR", 2) | ("OME", 1..) => construct(children),
            ("OMR", 0) => {
                let target = attribute("href")?;
                let found = target.strip_prefix('#').and_then(|id| self.named.get(id));
                found.cloned().ok_or(format!(
                    "the reference `{target}` is to nothing earlier in this object, and nothing else is ever fetched"
                ))?
            }
            (_, count) => return Err(format!("<{name}> with {count} parts is not OpenMath")),
        })
    }
}

/// A decimal keeps its point, which `Object::tree` drops from a whole number.
fn signed(number: Number) -> Syntax {
    if number.is_negative() {
        Tree::prefix(Op::Negate, Tree::leaf(number.negated()))
    } else {
        Tree::leaf(number)
    }
}

fn decimal_float(text: &str) -> Result<Syntax, String> {
    match text {
        "INF" | "+INF" => Ok(Tree::name("inf")),
        "-INF" => Ok(Tree::prefix(Op::Negate, Tree::name("inf"))),
        "NaN" => Ok(Tree::name(dictionary::kept("nums1", "NaN", STANDARD_BASE))),
        _ => syntax::read_number(text)
            .map(|number| signed(number.with_decimal(true)))
            .map_err(|error| error.message),
    }
}

/// The shortest decimal that IEEE 754 reads as these 64 bits.
fn binary_float(hex: &str) -> Result<Syntax, String> {
    let value = f64::from_bits(
        u64::from_str_radix(hex, 16)
            .map_err(|_| format!("`{hex}` is not 16 hexadecimal digits"))?,
    );
    decimal_float(&format!("{value:e}").replace("inf", "INF"))
}

//! The answer to `why`.

use std::sync::Arc;

use super::graph::Graph;
use super::{Angle, Composite, Object, Syntax, Type};

#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// The question and its answer on one line, such as `isprime(91) is false`.
    pub heading: String,
    /// The same as two objects, where they are worth drawing.
    pub asked: Option<(Object, Object)>,
    pub parts: Vec<Part>,
    /// A certificate that can be checked without trusting the algorithm.
    pub witness: Option<Object>,
}

#[derive(Clone, Debug)]
pub enum Part {
    Sentence(Arc<str>),
    Step {
        rule: Arc<str>,
        before: Object,
        after: Object,
    },
    Picture(Object),
    /// Pictures that the screen plays one after another. A pipe gets the captions.
    Film(Vec<Frame>),
    Chain(Chain),
    /// Rows of cells, with the headings first. A text is shown without its quotes.
    Table(Vec<Vec<Object>>),
    /// How the program itself found the answer. It is folded away, and a pipe leaves it out.
    Aside(Vec<Part>),
}

/// A derivation, in which each line follows from the one before.
#[derive(Clone, Debug)]
pub struct Chain {
    pub start: Object,
    pub links: Vec<Link>,
    /// In augmented matrices, the number of columns before the bar.
    pub bar: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub joint: Joint,
    pub rule: Arc<str>,
    pub line: Object,
    /// The steps within this step.
    pub working: Vec<Part>,
}

/// What a line has to do with the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Equal,
    /// It has the same solutions.
    Iff,
    /// It has those solutions, and others.
    Implies,
    /// It is made from it, as by a row operation.
    Becomes,
}

impl Joint {
    const ALL: [Self; 4] = [Self::Equal, Self::Iff, Self::Implies, Self::Becomes];

    pub fn ascii(self) -> &'static str {
        ["=", "<=>", "=>", "->"][self as usize]
    }

    pub fn unicode(self) -> &'static str {
        ["=", "⇔", "⇒", "→"][self as usize]
    }
}

impl Chain {
    pub fn end(&self) -> &Object {
        self.links.last().map_or(&self.start, |link| &link.line)
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub caption: Arc<str>,
    pub picture: Object,
}

impl Explanation {
    pub fn say(&mut self, sentence: impl Into<Arc<str>>) {
        self.parts.push(Part::Sentence(sentence.into()));
    }

    pub fn step(
        &mut self,
        rule: impl Into<Arc<str>>,
        before: impl Into<Object>,
        after: impl Into<Object>,
    ) {
        self.parts.push(Part::Step {
            rule: rule.into(),
            before: before.into(),
            after: after.into(),
        });
    }

    pub fn show(&mut self, picture: impl Into<Object>) {
        self.parts.push(Part::Picture(picture.into()));
    }

    /// A graph that is small enough, as a film of one silent frame, which a pipe leaves out.
    pub fn draw(&mut self, graph: Graph) {
        if graph.is_drawable() {
            self.parts.push(Part::Film(vec![Frame { caption: "".into(), picture: graph.into() }]));
        }
    }

    pub fn certify(&mut self, witness: impl Into<Object>) {
        self.witness = Some(witness.into());
    }
}

/// Stored flat: the heading, then each part as a tag and its fields.
impl Composite for Explanation {
    fn type_of(&self) -> Type {
        Type::EXPLANATION
    }

    fn parts(&self) -> Vec<Object> {
        let mut stored = vec![self.heading.as_str().into()];
        stored.extend(self.asked.iter().flat_map(|(q, a)| ["asked".into(), q.clone(), a.clone()]));
        let nested = |parts: &[Part]| Object::from(Self { parts: parts.into(), ..Self::default() });
        for part in &self.parts {
            match part {
                Part::Sentence(sentence) => {
                    stored.extend(["sentence".into(), sentence.clone().into()])
                }
                Part::Step { rule, before, after } => stored.extend([
                    "step".into(),
                    rule.clone().into(),
                    before.clone(),
                    after.clone(),
                ]),
                Part::Picture(picture) => stored.extend(["picture".into(), picture.clone()]),
                Part::Film(frames) => {
                    stored.push("film".into());
                    stored.extend(frames.iter().flat_map(|frame| {
                        ["frame".into(), frame.caption.clone().into(), frame.picture.clone()]
                    }));
                }
                Part::Chain(Chain { start, links, bar }) => {
                    stored.extend(["chain".into(), start.clone(), bar.unwrap_or(0).into()]);
                    for Link { joint, rule, line, working } in links {
                        let (joint, rule) = (joint.ascii().into(), rule.clone().into());
                        stored.extend(["link".into(), joint, rule, line.clone(), nested(working)]);
                    }
                }
                Part::Table(rows) => {
                    stored.push("table".into());
                    for row in rows {
                        stored.extend(["row".into(), row.len().into()]);
                        stored.extend_from_slice(row);
                    }
                }
                Part::Aside(parts) => stored.extend(["aside".into(), nested(parts)]),
            }
        }
        stored.extend(self.witness.iter().flat_map(|witness| ["witness".into(), witness.clone()]));
        stored
    }

    fn from_parts(stored: &[Object]) -> Option<Self> {
        let mut stored = stored.iter();
        let mut explanation =
            Self { heading: stored.next()?.as_text()?.to_string(), ..Self::default() };
        let count = |object: Object| object.as_integer()?.to::<usize>();
        let nested = |object: Object| match object {
            Object::Explanation(inner) => Some(inner.parts.clone()),
            _ => None,
        };
        while let Some(tag) = stored.next() {
            let mut field = || stored.next().cloned();
            match (tag.as_text()?.as_ref(), explanation.parts.last_mut()) {
                ("sentence", _) => explanation.say(field()?.as_text()?.clone()),
                ("step", _) => explanation.step(field()?.as_text()?.clone(), field()?, field()?),
                ("picture", _) => explanation.show(field()?),
                ("film", _) => explanation.parts.push(Part::Film(Vec::new())),
                ("frame", Some(Part::Film(frames))) => {
                    frames.push(Frame { caption: field()?.as_text()?.clone(), picture: field()? })
                }
                ("chain", _) => {
                    let (start, bar) = (field()?, Some(count(field()?)?).filter(|&bar| bar > 0));
                    explanation.parts.push(Part::Chain(Chain { start, links: Vec::new(), bar }))
                }
                ("link", Some(Part::Chain(chain))) => {
                    let sign = field()?.as_text()?.clone();
                    chain.links.push(Link {
                        joint: Joint::ALL.into_iter().find(|joint| joint.ascii() == &*sign)?,
                        rule: field()?.as_text()?.clone(),
                        line: field()?,
                        working: nested(field()?)?,
                    })
                }
                ("table", _) => explanation.parts.push(Part::Table(Vec::new())),
                ("row", Some(Part::Table(rows))) => {
                    rows.push((0..count(field()?)?).map(|_| field()).collect::<Option<_>>()?)
                }
                ("aside", _) => explanation.parts.push(Part::Aside(nested(field()?)?)),
                ("asked", _) => explanation.asked = Some((field()?, field()?)),
                ("witness", _) => explanation.certify(field()?),
                _ => return None,
            }
        }
        Some(explanation)
    }

    fn tree(&self, _: Angle) -> Option<Syntax> {
        None
    }
}

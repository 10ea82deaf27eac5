//! A word before its arguments, with clauses such as `for x` and `from 0 to 3`.

use super::{Paper, Reading};
use crate::machine::forms::{is_names, one_or_tuple};
use crate::machine::registry::template;
use crate::machine::{Entry, Form};
use crate::math::Name;
use crate::object::Syntax;
use crate::syntax::{Error, Node, Op, Part, Piece, Tree, Vocabulary, span_of};

/// The clauses that name the variable of any word.
const NAMING: [&str; 3] = ["for", "wrt", "with respect to"];

/// Keywords in a row, and what follows them.
struct Clause<T> {
    keywords: String,
    content: T,
}

fn is_slot(word: &str) -> bool {
    word.len() == 1
}

/// The clauses of a phrase after its word and its `f`, each with the letter that it ends in.
fn clauses_of(phrase: &str) -> Vec<Clause<Option<&str>>> {
    let words: Vec<&str> = phrase.split(' ').skip(2).collect();
    let clause = |words: &[&'_ str]| {
        words.iter().filter(|it| !is_slot(it)).copied().collect::<Vec<_>>().join(" ")
    };
    words
        .split_inclusive(|word| is_slot(word))
        .map(|words| Clause {
            keywords: clause(words),
            content: words.last().copied().filter(|last| is_slot(last)),
        })
        .collect()
}

fn phrases(entry: &Entry) -> impl Iterator<Item = (&'static str, &'static str)> {
    entry.forms().filter_map(|form| match form {
        Form::Phrase(phrase, meaning) => Some((phrase, meaning)),
        _ => None,
    })
}

/// `x = rest` as its two sides.
fn equated(pieces: &[Piece]) -> Option<(&[Piece], &[Piece])> {
    matches!(pieces, [name, sign, _, ..] if name.name().is_some() && sign.part == Part::Infix(Op::Equal))
        .then(|| (&pieces[..1], &pieces[2..]))
}

impl Paper<'_> {
    /// The piece as a keyword of this word's phrases.
    pub(super) fn keyword(&self, entry: &Entry, piece: &Piece) -> Option<&'static str> {
        let text = if piece.part == Part::Arrow { "->" } else { self.text(piece) };
        let has_clauses = entry.variable.is_some() || phrases(entry).next().is_some();
        let own = phrases(entry).flat_map(|(phrase, _)| phrase.split(' ').skip(2));
        own.chain(NAMING.iter().filter(|_| has_clauses).flat_map(|words| words.split(' ')))
            .find(|word| !is_slot(word) && word.eq_ignore_ascii_case(text))
            .filter(|_| piece.stands_alone() || piece.part == Part::Arrow)
    }

    /// The subject, as a clause without keywords, and the clauses after it.
    fn clauses<'a>(&self, entry: &Entry, pieces: &'a [Piece]) -> Vec<Clause<&'a [Piece]>> {
        let (mut clauses, mut start) =
            (vec![Clause { keywords: String::new(), content: &pieces[..0] }], 0);
        for (place, piece) in pieces.iter().enumerate() {
            // After an operator a name is an operand, whatever it spells.
            let may_start = place > 0 && (pieces[place - 1].ends_operand() || start == place);
            let keyword = self.keyword(entry, piece).filter(|_| may_start);
            match (keyword, clauses.last_mut()) {
                (Some(keyword), Some(last)) if last.content.is_empty() => {
                    last.keywords = format!("{} {keyword}", last.keywords)
                }
                (Some(keyword), _) => {
                    clauses.push(Clause { keywords: keyword.into(), content: &[] })
                }
                (None, Some(last)) => last.content = &pieces[start..=place],
                (None, None) => {}
            }
            if keyword.is_some() {
                start = place + 1;
            }
        }
        clauses
    }

    /// Takes out of the clauses what names the variable: `for x`, `from x = 0`, or a last `dx`.
    fn variables(
        &self,
        entry: &Entry,
        clauses: &mut Vec<Clause<&[Piece]>>,
    ) -> Result<Vec<Syntax>, Error> {
        let mut variables = Vec::new();
        for place in (0..clauses.len()).rev() {
            let has_end = clauses.get(place + 1).is_some_and(|next| next.keywords == "to");
            let clause = &mut clauses[place];
            if let Some((before, letter)) = self.differential(entry, clause.content) {
                variables.push(Tree::name(letter));
                clause.content = before;
            }
            let is_naming = NAMING.contains(&clause.keywords.as_str());
            match equated(clause.content).filter(|_| place > 0) {
                Some((name, value)) => {
                    variables.push(self.required(name)?);
                    clause.content = value;
                    if is_naming {
                        clause.keywords = if has_end { "from" } else { "at" }.into();
                    }
                }
                None if is_naming && !clause.content.is_empty() => {
                    let named = self.required(clauses.remove(place).content)?;
                    let (first, others) = named.spine(|op| op == Op::And);
                    let all = [first].into_iter().chain(others.iter().map(|(_, name)| *name));
                    variables.push(one_or_tuple(&all.cloned().collect::<Vec<_>>()))
                }
                None => {}
            }
        }
        variables.dedup();
        Ok(variables)
    }

    /// What stands before a last `dx`, and its letter. In an integral it needs no space: `x^2dx`, `x^2*dx`.
    fn differential<'a>(&self, entry: &Entry, pieces: &'a [Piece]) -> Option<(&'a [Piece], Name)> {
        let is_integral = ["integrate", "int"].contains(&entry.name.as_str());
        let (before, last) = match pieces {
            [before @ .., times, last] if is_integral && times.part == Part::Infix(Op::Times) => {
                (before, last)
            }
            [before @ .., last] if is_integral || last.after_space => (before, last),
            _ => return None,
        };
        let name = last.name().filter(|&name| !self.machine.is_defined(name))?;
        let letter =
            name.as_str().strip_prefix('d').filter(|letter| letter.chars().count() == 1)?;
        let is_apart = before.last()?.ends_operand() && !self.is_function(before);
        (is_apart && entry.variable.is_some()).then(|| (before, Name::new(letter)))
    }

    /// A part of a line that keywords have shown not to be RPN.
    fn required(&self, pieces: &[Piece]) -> Result<Syntax, Error> {
        self.part(pieces)?.ok_or_else(|| match self.gaps(pieces).next() {
            Some(place) => Error::new(
                pieces[place].span.clone(),
                match pieces[place].part {
                    Part::Sign(_) => "this sign needs a space on both sides or on neither",
                    _ => "an operator such as `*` is missing before this",
                },
            ),
            None => Error::new(span_of(pieces).unwrap_or_default(), "this is not a formula"),
        })
    }

    /// The arguments between the commas. A word that takes just one gets them all, and so does a decimal comma.
    fn arguments<'a>(&self, entry: &Entry, pieces: &'a [Piece]) -> Vec<&'a [Piece]> {
        let commas = || pieces.iter().filter(|piece| piece.is_comma());
        let is_in_number = pieces.windows(3).any(|it| {
            it[1].is_comma()
                && !it[1].before_space
                && it[0].part == Part::Number
                && it[2].part == Part::Number
        });
        let is_grouped = pieces
            .windows(2)
            .any(|it| it[0].is_comma() && !it[0].before_space && self.is_padded_number(&it[1]));
        let is_decimal = is_in_number
            && match commas().count() {
                _ if is_grouped => true,
                1 => entry.arity != 2 || entry.variable.is_some(),
                _ => commas().any(|comma| comma.before_space),
            };
        if is_decimal || entry.arity == 1 && !entry.has_usual_forms() {
            return vec![pieces];
        }
        let is_of_numbers = entry.has_form(Form::Folded)
            || entry.has_form(Form::Listed)
                && entry.variable.is_none()
                && !entry.accepts_at(0, &true.into());
        let parts = |piece: &Piece| piece.is_comma() || is_of_numbers && self.text(piece) == "and";
        pieces.split(parts).collect()
    }

    pub(super) fn phrase(&self, entry: &'static Entry, word: &Piece, rest: &[Piece]) -> Reading {
        if let [first, _, ..] = rest
            && self.keyword(entry, first) == Some("for")
        {
            let message = format!("the formula comes first\nwrite `{} f for x`", entry.name);
            return Err(Error::new(first.span.clone(), message));
        }
        let mut clauses = self.clauses(entry, rest);
        let has_keywords = clauses.len() > 1;
        let variables = self.variables(entry, &mut clauses)?;
        let refusal = |message: &str| {
            let usual = phrases(entry).map(|(phrase, _)| phrase.to_string()).next();
            let usual = usual.unwrap_or_else(|| format!("{} f for x", entry.name));
            let place = span_of(&rest[self.clauses(entry, rest)[0].content.len()..]);
            Error::new(place.unwrap_or(word.span.clone()), format!("{message}\nwrite `{usual}`"))
        };
        let variable = match &variables[..] {
            [] => None,
            [only] if is_names(only) => Some(only.clone()),
            _ => return Err(refusal("the variable is named once, and by a name")),
        };
        let subject = clauses.remove(0).content;
        // A word without a place for the variable takes a function of it.
        let own = |tree: Syntax| match variable.clone().filter(|_| entry.variable.is_none()) {
            Some(variable) => Tree::infix(Op::MapsTo, variable, tree),
            None => tree,
        };
        let call = if clauses.is_empty() {
            let read = |pieces| {
                if has_keywords { self.required(pieces).map(Some) } else { self.part(pieces) }
            };
            let arguments = self.arguments(entry, subject).into_iter().map(read);
            let Some(arguments) = arguments.collect::<Result<Option<Vec<_>>, _>>()? else {
                return Ok(None);
            };
            Tree::call(self.machine.unhidden(entry.name), arguments.into_iter().map(own).collect())
        } else {
            let subject = own(self.required(subject)?);
            let meaning = self.meaning(entry, subject, &clauses)?;
            meaning
                .ok_or_else(|| refusal(&format!("`{}` cannot be said in this way", entry.name)))?
        };
        match variable.filter(|_| entry.variable.is_some()) {
            Some(variable) => self
                .naming(&call, variable)
                .map(Some)
                .ok_or_else(|| refusal("the variable is named twice")),
            None => Ok(Some(call)),
        }
    }

    /// What the phrase with these clauses means, if the word has one.
    fn meaning(&self, entry: &Entry, subject: Syntax, clauses: &[Clause<&[Piece]>]) -> Reading {
        let found = phrases(entry).map(|(phrase, meaning)| (clauses_of(phrase), meaning)).find(
            |(wanted, _)| {
                wanted.len() == clauses.len()
                    && wanted.iter().zip(clauses).all(|(wanted, given)| {
                        wanted.keywords == given.keywords
                            && wanted.content.is_none() == given.content.is_empty()
                    })
            },
        );
        let Some((wanted, meaning)) = found else { return Ok(None) };
        let mut parts = vec![(Name::new("f"), subject)];
        for (wanted, given) in wanted.iter().zip(clauses) {
            if let Some(letter) = wanted.content {
                parts.push((Name::new(letter), self.end_point(self.required(given.content)?)));
            }
        }
        Ok(template(meaning).map(|meaning| self.machine.filled(&meaning, &parts)))
    }

    /// As a bound or the goal of a limit, `infinity` and `oo` are `inf`.
    fn end_point(&self, tree: Syntax) -> Syntax {
        let is_infinity = |name| {
            !self.machine.is_defined(name) && self.machine.registry.synonym(name) == Some("inf")
        };
        match tree.node() {
            Node::Name(name) if is_infinity(*name) => {
                Tree::name(self.machine.unhidden("inf".into()))
            }
            Node::Prefix(op, size) if size.as_name().is_some() => {
                Tree::prefix(*op, self.end_point(size.clone()))
            }
            _ => tree,
        }
    }

    /// The call with the variable in its place.
    fn naming(&self, call: &Syntax, variable: Syntax) -> Option<Syntax> {
        let (name, given) = call.as_call()?;
        let (entry, mut arguments) = (self.machine.registry.find(name)?, given.to_vec());
        let place = entry.variable?.place.min(given.len());
        if given.len() == entry.arity && given.get(place).is_some_and(is_names) {
            return (given[place] == variable).then(|| call.clone());
        }
        arguments.insert(if entry.has_form(Form::Listed) { given.len() } else { place }, variable);
        Some(Tree::call(name, arguments))
    }
}

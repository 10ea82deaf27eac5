//! Finds words by name. The records are static, so starting up costs nothing per word.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::{OnceLock, PoisonError, RwLock};

use super::quick::{Move, Quick};

use super::{Argument, Form, Overload, Role, Subject, Word};
use crate::math::Name;
use crate::math::binders;
use crate::math::expr::Binder;
use crate::object::{Object, Syntax};
use crate::syntax::{self, NoNames};

pub struct Registry {
    groups: &'static [&'static [&'static Subject]],
    /// What each name was found to be, by name index.
    found: RwLock<Vec<Option<Option<&'static Entry>>>>,
    /// Every spelling in lower case. It is made only once many names have been met.
    spellings: OnceLock<HashSet<String>>,
    call_names: OnceLock<HashMap<&'static str, &'static str>>,
    synonyms: OnceLock<HashMap<&'static str, &'static str>>,
}

/// All that the registry knows under one name.
pub struct Entry {
    pub name: Name,
    pub arity: usize,
    /// Whether its first arguments are equations, their unknown functions and the variable.
    pub poses_problem: bool,
    pub records: Vec<&'static Word>,
    /// The most specific first.
    pub overloads: Vec<(&'static Word, &'static Overload)>,
    pub(super) quick: Option<Quick>,
    pub(super) moves: Option<Move>,
    pub variable: Option<Variable>,
    pub binder: Option<&'static Binder>,
    /// Each `Form::Call`, read.
    pub(super) calls: Vec<(Syntax, Syntax)>,
}

impl Entry {
    fn new(records: Vec<&'static Word>) -> Option<Self> {
        let mut overloads: Vec<_> = records
            .iter()
            .flat_map(|&word| word.overloads.iter().map(move |overload| (word, overload)))
            .collect();
        overloads.sort_by_key(|(_, overload)| Reverse(overload.specificity()));
        let name = records.first()?.name.into();
        let call = |form: &Form| match form {
            Form::Call(call, meaning) => template(call).zip(template(meaning)),
            _ => None,
        };
        Some(Self {
            name,
            variable: records.iter().find_map(|word| Variable::of(word)),
            binder: records.first().and_then(|word| {
                binders::named(word.name.into(), word.overloads.first()?.parameters.len())
            }),
            calls: records.iter().flat_map(|word| word.forms).filter_map(call).collect(),
            quick: Quick::of(name),
            moves: Move::of(name),
            poses_problem: super::posed::is_posed_to(overloads.first()?.1),
            arity: overloads.first()?.1.parameters.len(),
            records,
            overloads,
        })
    }

    /// Whether it may run when a formula merely mentions it.
    pub fn is_value(&self) -> bool {
        !self.is_command() && !self.is_added()
    }

    pub fn is_command(&self) -> bool {
        self.records.iter().any(|word| word.role == Role::Command)
    }

    /// Whether the first release lacks the word. A new record for an old word does not make it so.
    pub fn is_added(&self) -> bool {
        self.records.iter().all(|word| word.is_added)
    }

    pub fn is_noun(&self) -> bool {
        self.is_added() && self.records.iter().any(|word| word.is_noun)
    }

    pub fn forms(&self) -> impl Iterator<Item = Form> {
        self.records.iter().flat_map(|word| word.forms).copied()
    }

    pub fn has_form(&self, form: Form) -> bool {
        self.forms().any(|own| own == form)
    }

    /// Whether it can be called with other arguments than it takes from the stack.
    pub fn has_usual_forms(&self) -> bool {
        self.variable.is_some() || self.poses_problem || self.forms().next().is_some()
    }

    pub fn accepts_at(&self, place: usize, argument: &Object) -> bool {
        let mut kinds = self.overloads.iter().filter_map(|(_, it)| it.parameters.get(place));
        kinds.any(|(_, kind)| (kind.accepts)(argument))
    }

    /// Whether an overload takes these arguments as they are.
    pub fn accepts(&self, arguments: &[Object]) -> bool {
        self.overloads.iter().any(|(_, overload)| overload.accepts(arguments))
    }
}

impl Registry {
    pub const fn new(groups: &'static [&'static [&'static Subject]]) -> Self {
        Self {
            groups,
            found: RwLock::new(Vec::new()),
            spellings: OnceLock::new(),
            call_names: OnceLock::new(),
            synonyms: OnceLock::new(),
        }
    }

    pub fn subjects(&self) -> impl Iterator<Item = &'static Subject> {
        self.groups.iter().flat_map(|group| group.iter().copied())
    }

    pub fn words(&self) -> impl Iterator<Item = &'static Word> {
        self.subjects().flat_map(|subject| subject.words)
    }

    /// Words of two or more letters ignore case, though an exact spelling wins.
    pub fn find(&self, name: Name) -> Option<&'static Entry> {
        if let Some(&Some(known)) =
            self.found.read().unwrap_or_else(PoisonError::into_inner).get(name.index())
        {
            return known;
        }
        let word = self.search(name);
        let entry = word.and_then(|word| {
            Entry::new(self.words().filter(|other| other.name == word.name).collect())
        });
        let entry = entry.map(|entry| &*Box::leak(Box::new(entry)));
        let mut found = self.found.write().unwrap_or_else(PoisonError::into_inner);
        if found.len() <= name.index() {
            found.resize(name.index() + 1, None);
        }
        found[name.index()] = Some(entry);
        entry
    }

    fn search(&self, name: Name) -> Option<&'static Word> {
        const FEW_NAMES: usize = 200;
        let all = || self.words().flat_map(Word::spellings).map(str::to_ascii_lowercase).collect();
        if name.index() > FEW_NAMES
            && !self.spellings.get_or_init(all).contains(&name.as_str().to_ascii_lowercase())
        {
            return None;
        }
        let spelled = |is_spelling: &dyn Fn(&str) -> bool| {
            self.words().find(|word| word.spellings().any(is_spelling))
        };
        spelled(&|spelling| spelling == name.as_str())
            .or_else(|| {
                spelled(&|spelling| {
                    name.spells(spelling) && !spelling.starts_with(char::is_uppercase)
                })
            })
            .or_else(|| spelled(&|spelling| name.spells(spelling)))
    }

    /// The word that a call of this name means: `find`, and the names that are for calls only.
    pub fn find_called(&self, name: Name) -> Option<&'static Entry> {
        self.find(name).or_else(|| {
            let pairs = |word: &'static Word| word.call_names.iter().map(|name| (*name, word.name));
            let all = self.call_names.get_or_init(|| self.words().flat_map(pairs).collect());
            self.find((*all.get(name.as_str())?).into())
        })
    }

    /// The word that people mean by a name that is none, as `diff` by `differentiate`.
    pub fn synonym(&self, name: Name) -> Option<&'static str> {
        let pairs = |word: &'static Word| word.each_synonym().map(|synonym| (synonym, word.name));
        let all = self.synonyms.get_or_init(|| self.words().flat_map(pairs).collect());
        all.get(name.as_str().to_ascii_lowercase().as_str()).copied()
    }

    /// A word that is one slip of the fingers away. Short names and numbered ones are taken to be meant as they are.
    pub fn near_miss(&self, name: Name) -> Option<&'static str> {
        if name.as_str().len() < 3 || name.as_str().contains(|c: char| !c.is_ascii_alphabetic()) {
            return None;
        }
        let typed = name.as_str().to_ascii_lowercase();
        let near = self
            .words()
            .flat_map(Word::spellings)
            .filter(|word| word.len() > 2 && word.len().abs_diff(typed.len()) < 2)
            .filter(|word| strsim::osa_distance(&typed, &word.to_ascii_lowercase()) == 1);
        // Letters in the wrong order are the likeliest slip.
        near.min_by_key(|word| {
            word.bytes().map(u32::from).sum::<u32>() != typed.bytes().map(u32::from).sum::<u32>()
        })
    }
}

/// The places of a word's variable, and of the formula in which it is looked for.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub place: usize,
    /// `None` where the word brings in a variable of its own, as `charpoly` does.
    pub body: Option<usize>,
}

impl Variable {
    pub(super) fn of(word: &Word) -> Option<Self> {
        let is_name = |overload: &Overload| {
            let mut kinds = overload.parameters.iter().map(|(_, kind)| kind.description);
            kinds.position(|kind| kind == Name::KIND.description).filter(|&place| place > 0)
        };
        let named = || Some((word.overloads.iter().find_map(is_name)?, 0));
        let (place, body) = word.binds().or_else(named).filter(|_| word.role == Role::Computes)?;
        Some(Self { place, body: (body != place).then_some(body) })
    }

    /// Whether the argument is an upper bound, which may be the variable's own name: `integrate t from 0 to t`.
    pub(super) fn is_upper_bound(self, place: usize) -> bool {
        place == 1 && self.body == Some(2)
    }

    /// The place of the formula among arguments that lack the variable.
    pub(super) fn body_without(self) -> Option<usize> {
        self.body.map(|body| body - usize::from(body > self.place))
    }
}

pub(super) fn template(text: &str) -> Option<Syntax> {
    syntax::parse(text, &NoNames).ok()
}

//! One record per word. Dispatch, calls in formulas, help, the reference and the example tests all come from it.

use super::is::Test;
use super::{Kind, Machine, Result, Results};
use crate::math::binders;
use crate::object::Object;

/// Another way to write a word's arguments. Every word that has a variable may also be called without it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A call and what it means: `Call("log(x, base)", "logbase(x, base)")`.
    Call(&'static str, &'static str),
    /// A line as on paper and what it means. Single letters are its parts, and `f` comes first.
    Phrase(&'static str, &'static str),
    /// Any number of arguments, or a list of them, taken two at a time.
    Folded,
    /// The entries of the first argument, without their brackets.
    Listed,
    /// On the stack, two vectors count as one pair.
    Paired,
}

impl Form {
    /// As help shows it.
    pub fn written(self, word: &str) -> String {
        match self {
            Self::Call(written, _) | Self::Phrase(written, _) => written.into(),
            Self::Folded | Self::Listed => format!("{word}(a, b, c, ...)"),
            Self::Paired => format!("u v {word}"),
        }
    }
}

/// The words of one file.
pub struct Subject {
    pub title: &'static str,
    pub words: &'static [Word],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Computes its results from its arguments, so `why` can run it again.
    Computes,
    /// Names a value, as `pi` does.
    Constant,
    /// Moves or stores objects, sets a mode, or reaches outside.
    Command,
}

/// Several subjects may have a record with the same name; their overloads then make up one word.
pub struct Word {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub role: Role,
    /// One line, without a full stop.
    pub help: &'static str,
    pub overloads: &'static [Overload],
    /// What it leaves on the stack. Unless it is said, that is nothing for a command, and one value for other words.
    pub leaves: &'static str,
    /// Lines of input, each with its output: one line, with levels parted by two spaces. `~` starts a part of the output.
    pub examples: &'static [(&'static str, &'static str)],
    /// Whether a formula that no overload takes makes a formula, as `x fact` does. In a formula every word does that.
    pub is_symbolic: bool,
    /// The place of a name that it brings in, as `charpoly` does. Words that own one are in `math::binders`.
    pub introduces: Option<usize>,
    /// Whether its first argument keeps every condition of its domain, as `x^2/x` has one.
    pub sees_domain: bool,
    /// Whether it looks at how a formula is written, so that it must wait for the value of a bound variable.
    pub is_on_forms: bool,
    /// The objects that it is likely to be wanted for, each with its rank in their menu: 9 is first, 1 last.
    pub suits: &'static [(Test, u8)],
    /// The same for two neighbouring levels, which must both pass the test.
    pub suits_pair: Option<(Test, u8)>,
    /// Whether it only moves, copies or drops objects, whatever they are. Its one other argument is a count.
    pub shuffles: bool,
    /// Further ways to write its arguments in a formula, or in a line as on paper.
    pub forms: &'static [Form],
    /// Whether it prints, touches a file or acts on the session, which a preview must not do.
    pub has_effects: bool,
    /// Whether it gets tagged arguments as they are. Other words that compute get the values alone.
    pub sees_tags: bool,
    /// Whether it came after the first release, whose scripts may use its name as a symbol.
    pub is_added: bool,
    /// Whether its name is an ordinary noun, which is a symbol unless the word's arguments are on the stack.
    pub is_noun: bool,
    /// Names that mean the word only where they are called, as `zeta` in `zeta(2)`. Their case counts.
    pub call_names: &'static [&'static str],
    /// What people and other programs call it, parted by commas. Typing one gives a warning that names the word.
    pub synonyms: &'static str,
    /// Further plain words by which help finds it, parted by commas.
    pub topics: &'static str,
}

pub struct Overload {
    pub parameters: &'static [(&'static str, Kind)],
    pub run: fn(&mut Machine, &[Object]) -> Result<Results>,
}

impl Word {
    const fn new(name: &'static str, role: Role, help: &'static str) -> Self {
        Self {
            name,
            aliases: &[],
            role,
            help,
            overloads: &[],
            leaves: if matches!(role, Role::Command) { "" } else { "value" },
            examples: &[],
            is_symbolic: false,
            introduces: None,
            sees_domain: false,
            is_on_forms: false,
            suits: &[],
            suits_pair: None,
            shuffles: false,
            forms: &[],
            has_effects: false,
            sees_tags: false,
            is_added: false,
            is_noun: false,
            call_names: &[],
            synonyms: "",
            topics: "",
        }
    }

    pub const fn computes(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Role::Computes, help)
    }

    pub const fn constant(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Role::Constant, help)
    }

    pub const fn command(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Role::Command, help)
    }

    pub const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn does(self, overloads: &'static [Overload]) -> Self {
        Self { overloads, ..self }
    }

    pub const fn leaves(self, leaves: &'static str) -> Self {
        Self { leaves, ..self }
    }

    pub const fn examples(self, examples: &'static [(&'static str, &'static str)]) -> Self {
        Self { examples, ..self }
    }

    pub const fn symbolic(self) -> Self {
        Self { is_symbolic: true, ..self }
    }

    pub const fn introducing(self, place: usize) -> Self {
        Self { introduces: Some(place), ..self }
    }

    pub const fn seeing_domain(self) -> Self {
        Self { sees_domain: true, ..self }
    }

    pub const fn on_forms(self) -> Self {
        Self { is_on_forms: true, ..self }
    }

    /// The places of its variable, and of the argument in which that stands for itself.
    pub fn binds(&self) -> Option<(usize, usize)> {
        let binder = binders::named(self.name.into(), self.overloads.first()?.parameters.len());
        binder
            .map(|binder| (binder.variable, binder.body))
            .or(self.introduces.map(|place| (place, place)))
    }

    pub const fn suits(self, suits: &'static [(Test, u8)]) -> Self {
        Self { suits, ..self }
    }

    pub const fn suits_pair(self, test: Test, rank: u8) -> Self {
        Self { suits_pair: Some((test, rank)), ..self }
    }

    pub const fn shuffles(self) -> Self {
        Self { shuffles: true, ..self }
    }

    pub const fn forms(self, forms: &'static [Form]) -> Self {
        Self { forms, ..self }
    }

    pub const fn with_effects(self) -> Self {
        Self { has_effects: true, ..self }
    }

    pub const fn seeing_tags(self) -> Self {
        Self { sees_tags: true, ..self }
    }

    /// Marks a word that the first release lacks: in a formula its name is a plain symbol unless it is called.
    pub const fn added(self) -> Self {
        Self { is_added: true, ..self }
    }

    /// Marks an added word that is named by an ordinary noun, such as `volume`.
    pub const fn noun(self) -> Self {
        Self { is_noun: true, ..self.added() }
    }

    pub const fn called(self, call_names: &'static [&'static str]) -> Self {
        Self { call_names, ..self }
    }

    pub const fn synonyms(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
    }

    pub const fn topics(self, topics: &'static str) -> Self {
        Self { topics, ..self }
    }

    pub fn each_synonym(&self) -> impl Iterator<Item = &'static str> {
        self.synonyms.split(", ").filter(|synonym| !synonym.is_empty())
    }

    /// What it takes from the stack and what it leaves, as in `a b -- b a`.
    pub fn stack_effect(&self) -> String {
        format!(
            "{} {}",
            self.overloads.first().map_or_else(|| "--".into(), |first| first.usage("--")),
            self.leaves
        )
    }

    pub fn spellings(&self) -> impl Iterator<Item = &'static str> {
        [self.name].into_iter().chain(self.aliases.iter().copied())
    }
}

impl Overload {
    pub fn accepts(&self, arguments: &[Object]) -> bool {
        self.parameters.iter().zip(arguments).all(|((_, kind), argument)| (kind.accepts)(argument))
    }

    /// Of the overloads that accept the arguments, the most specific one runs.
    pub fn specificity(&self) -> u32 {
        self.parameters.iter().map(|(_, kind)| u32::from(kind.specificity)).sum()
    }

    /// How it is called, as in `a b gcd`.
    pub fn usage(&self, word: &str) -> String {
        self.parameters
            .iter()
            .map(|(name, _)| name.trim_start_matches('_'))
            .chain([word])
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// How it is called in a formula, as in `gcd(a, b)`.
    pub fn call(&self, word: &str) -> String {
        let names = self.parameters.iter().map(|(name, _)| name.trim_start_matches('_'));
        format!("{word}({})", names.collect::<Vec<_>>().join(", "))
    }

    /// What it takes, as in "an integer and a symbol".
    pub fn needs(&self) -> String {
        super::listed(self.parameters.iter().map(|(_, kind)| kind.description.into()), "and")
    }
}

/// An overload from a typed closure: `overload!(|machine, a: Integer, b: Integer| Ok(a.gcd(&b)))`.
///
/// The parameter types are `Argument`s and choose the overload; the result is any `Outcome`.
macro_rules! overload {
    (|$machine:tt $(, $name:ident: $type:ty)*| $body:expr) => {
        $crate::machine::Overload {
            parameters: &[$((stringify!($name), <$type as $crate::machine::Argument>::KIND)),*],
            run: |machine, arguments| {
                fn typed<T>(work: impl FnOnce() -> $crate::machine::Result<T>) -> $crate::machine::Result<T> {
                    work()
                }
                let [$($name),*] = arguments else {
                    return Err($crate::machine::Error::new("called with the wrong number of arguments"));
                };
                $(let $name = <$type as $crate::machine::Argument>::take($name, machine)?;)*
                let outcome = typed(|| {
                    let $machine = &mut *machine;
                    $body
                })?;
                $crate::machine::Outcome::into_results(outcome, machine, arguments)
            },
        }
    };
}

pub(crate) use overload;

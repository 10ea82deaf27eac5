//! What the start-up library sets for the screen. It is not saved, since the library is read at every start.

use std::sync::Arc;

use super::{Error, Input, Result, Variables};

#[derive(Clone, Default)]
pub struct Preferences {
    pub start_mode: Option<Input>,
    pub definitions: Variables,
    keys: Arc<Vec<(Shortcut, Arc<str>)>>,
}

/// A key that can run a line. All but the function keys do so only while the prompt is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    Backspace,
    Delete,
    Left,
    Right,
    Function(u8),
    Ctrl(char),
    Char(char),
}

const NAMED: [(&str, Shortcut); 4] = [
    ("Backspace", Shortcut::Backspace),
    ("Delete", Shortcut::Delete),
    ("Left", Shortcut::Left),
    ("Right", Shortcut::Right),
];

const USUAL: [(Shortcut, &str); 6] = [
    (Shortcut::Backspace, "drop"),
    (Shortcut::Right, "swap"),
    (Shortcut::Left, "rot"),
    (Shortcut::Function(5), "neg"),
    (Shortcut::Function(6), "inv"),
    (Shortcut::Function(7), "num"),
];

impl Shortcut {
    pub fn named(name: &str) -> Result<Self> {
        // These stop, leave, repaint, undo and redo, or reach the program as Backspace, Tab and Enter.
        const RESERVED: &str = "cdhijlmyz";
        let lower = name.to_ascii_lowercase();
        let single = |text: &str| text.parse::<char>().ok();
        let control = lower.strip_prefix("ctrl-").or(lower.strip_prefix('^')).and_then(single);
        let function = lower.strip_prefix('f').and_then(|number| number.parse().ok());
        let named = NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        match (single(name), control, function, named) {
            (Some(sign), ..) if !sign.is_control() => Ok(Self::Char(sign)),
            (_, Some(letter @ 'a'..='z'), ..) if !RESERVED.contains(letter) => {
                Ok(Self::Ctrl(letter))
            }
            (_, _, Some(number @ 5..=12), _) => Ok(Self::Function(number)),
            (.., Some((_, key))) => Ok(*key),
            _ => Err(Error::new(
                "a key is one character, F5 to F12, Left, Right, Backspace, Delete, or Ctrl- and a letter other than C D H I J L M Y Z",
            )),
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Function(number) => format!("F{number}"),
            Self::Ctrl(letter) => format!("^{}", letter.to_ascii_uppercase()),
            Self::Char(sign) => sign.into(),
            _ => NAMED.iter().filter(|(_, key)| *key == self).map(|(name, _)| *name).collect(),
        }
    }
}

impl Preferences {
    /// An empty line frees the key.
    pub fn bind(&mut self, key: Shortcut, line: Arc<str>) {
        let keys = Arc::make_mut(&mut self.keys);
        keys.retain(|(known, _)| *known != key);
        keys.push((key, line));
    }

    /// Every key with the line that it runs, the user's own first.
    pub fn keys(&self) -> impl Iterator<Item = (Shortcut, &str)> {
        let own = self.keys.iter().map(|(key, line)| (*key, line.as_ref()));
        let is_free = |(key, _): &(Shortcut, &str)| self.keys.iter().all(|(own, _)| own != key);
        own.chain(USUAL.into_iter().filter(is_free)).filter(|(_, line)| !line.is_empty())
    }
}

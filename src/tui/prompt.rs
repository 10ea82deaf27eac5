//! The line being typed.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Default)]
pub struct Prompt {
    pub text: String,
    /// A byte offset in the text.
    pub cursor: usize,
    /// How many lines back in the history the text comes from.
    recalled: usize,
}

impl Prompt {
    pub fn press(&mut self, key: KeyEvent, history: &[String]) {
        let before = self.text.floor_char_boundary(self.cursor.saturating_sub(1));
        let after = self.text.ceil_char_boundary(self.cursor + 1);
        match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
            (KeyCode::Left, _) => self.cursor = before,
            (KeyCode::Right, _) => self.cursor = after,
            (KeyCode::Home, _) | (KeyCode::Char('a'), true) => self.cursor = 0,
            (KeyCode::End, _) | (KeyCode::Char('e'), true) => self.cursor = self.text.len(),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => self.remove(before, self.cursor),
            (KeyCode::Delete, _) => self.remove(self.cursor, after),
            (KeyCode::Char('u'), true) => self.remove(0, self.cursor),
            (KeyCode::Up, _) => self.recall(self.recalled + 1, history),
            (KeyCode::Down, _) => self.recall(self.recalled.saturating_sub(1), history),
            (KeyCode::Char(character), false) => {
                self.text.insert(self.cursor, character);
                self.cursor += character.len_utf8();
            }
            _ => {}
        }
    }

    fn remove(&mut self, from: usize, to: usize) {
        self.text.drain(from..to);
        self.cursor = from;
    }

    fn recall(&mut self, back: usize, history: &[String]) {
        let recalled = back.min(history.len());
        let text = history.get(history.len() - recalled).cloned().unwrap_or_default();
        *self = Self { cursor: text.len(), text, recalled };
    }
}

//! A page of a student's own lines, each of which gets its mark at once.

use std::time::Duration;

use unicode_width::UnicodeWidthStr;

use super::scroll::Window;
use super::{Input, Key, KeyList, Reaction, TextLine, View};
use crate::course::check::{self, Mark};
use crate::machine::{Machine, Result};
use crate::object::{Object, Syntax};
use crate::render::explanation::paragraph;
use crate::render::{Block, Ink, Row, Style};
use crate::syntax::inert;
use crate::words::working::typed_steps;

/// The columns before the text: a number and a mark.
const MARGIN: usize = 7;

enum Verdict {
    /// An empty line, or the first.
    Given,
    Unreadable(String),
    Judged(Mark),
}

#[derive(Default)]
struct Line {
    text: TextLine,
    /// Absent until it has been judged.
    verdict: Option<Verdict>,
}

struct Worksheet {
    machine: Machine,
    lines: Vec<Line>,
    current: usize,
    window: Window,
}

pub fn open(machine: &Machine) -> Box<dyn View> {
    let (machine, lines) = (machine.clone(), vec![Line::default()]);
    Box::new(Worksheet { machine, lines, current: 0, window: Window::default() })
}

impl Worksheet {
    fn steps(&self, place: usize) -> Option<Result<Vec<Syntax>>> {
        let text = self.lines[place].text.text();
        (!text.trim().is_empty()).then(|| typed_steps(&self.machine, text))
    }

    fn judge(&self, place: usize) -> Result<Verdict> {
        let own = match self.steps(place) {
            None => return Ok(Verdict::Given),
            Some(Err(error)) if error.is_cancelled() => return Err(error),
            Some(Err(error)) => return Ok(Verdict::Unreadable(error.to_string())),
            Some(Ok(own)) => own,
        };
        let (mut numbers, mut earlier) = (Vec::new(), Vec::new());
        for above in 0..place {
            for step in self.steps(above).and_then(Result::ok).unwrap_or_default() {
                numbers.push(above + 1);
                earlier.push(step);
            }
        }
        let mut verdict = Verdict::Given;
        for step in own {
            if !earlier.is_empty() {
                let above = check::premise(&earlier);
                let mark = || check::mark(&earlier[above], &step, [numbers[above], place + 1]);
                let mark = crate::course::in_unit(self.machine.angle(), mark)?;
                if !matches!(mark, Mark::Follows | Mark::Consequence) {
                    return Ok(Verdict::Judged(mark));
                }
                verdict = Verdict::Judged(mark);
            }
            numbers.push(place + 1);
            earlier.push(step);
        }
        Ok(verdict)
    }

    /// After a change, the marks from the current line on are to be made anew.
    fn changed(&mut self) {
        self.lines[self.current..].iter_mut().for_each(|line| line.verdict = None);
    }

    fn row(&self, place: usize, style: &Style) -> Block {
        let Line { text, verdict } = &self.lines[place];
        let mark = match verdict {
            Some(Verdict::Judged(Mark::Follows | Mark::Consequence)) => style.pick("✓", "ok"),
            Some(Verdict::Judged(Mark::Wrong { .. })) => style.pick("✗", "no"),
            Some(Verdict::Judged(Mark::Undecided(_))) => "?",
            Some(Verdict::Unreadable(_)) if place != self.current => "!",
            _ => "",
        };
        let mut row = Row::default();
        row.push(&format!("{:>3} ", place + 1), Ink::Dim);
        row.push(&format!("{mark:3}"), Ink::Strong);
        let (before, after) = text.text().split_at(text.cursor());
        row.push(&inert(before), Ink::Normal);
        row.push(if place == self.current { style.pick("▏", "|") } else { "" }, Ink::Marked);
        row.push(&inert(after), Ink::Normal);
        Block::from_rows(vec![row])
    }

    /// The lines, as the tuple that `checkwork` takes.
    fn kept(&self) -> Result<Object> {
        let mut all = Vec::new();
        for line in self.lines.iter().filter(|line| !line.text.text().trim().is_empty()) {
            all.push(Object::from(line.text.text().trim()));
        }
        Ok(Object::tuple(all)?)
    }
}

impl View for Worksheet {
    fn hints(&self) -> String {
        "Enter next line  ↑↓ move  Esc keep and close".into()
    }

    fn keys(&self) -> KeyList {
        &[
            ("Enter", "start a new line below"),
            ("Up, Down", "go to another line"),
            ("Backspace", "on an empty line, remove it"),
            ("Esc", "close, and put the lines on the stack for `checkwork`"),
            ("^C", "close, and keep nothing"),
        ]
    }

    fn draw(&mut self, style: &Style) -> Result<Block> {
        let inner = Style {
            room: (style.room.0.saturating_sub(MARGIN as u16).max(8), style.room.1),
            ..*style
        };
        let lead = paragraph(
            "Type a formula, an equation or an inequality, and your steps under it.",
            style,
        );
        let (mut blocks, mut shown) = (vec![lead.inked(Ink::Dim), Block::blank(0)], (0, 1));
        for (place, line) in self.lines.iter().enumerate() {
            let note = match &line.verdict {
                Some(Verdict::Judged(Mark::Wrong { reasons, .. })) => reasons.join(" "),
                Some(Verdict::Judged(Mark::Undecided(reason))) => format!("Not decided: {reason}."),
                Some(Verdict::Unreadable(cause)) if place != self.current => cause.clone(),
                _ => String::new(),
            };
            // What is still being typed gets its mark, and its reasons once it is left.
            let is_told = !note.is_empty() && place != self.current;
            let note = is_told.then(|| paragraph(&note, &inner).inked(Ink::Dim).indented(MARGIN));
            let block = Block::above([self.row(place, style)].into_iter().chain(note));
            if place == self.current {
                shown = (blocks.iter().map(Block::height).sum(), block.height());
            }
            blocks.push(block);
        }
        let text = &self.lines[self.current].text;
        self.window.left =
            (MARGIN + text.text()[..text.cursor()].width() + 2).saturating_sub(style.room.0.into());
        self.window.reveal(shown.0, shown.1);
        Ok(self.window.show(&Block::above(blocks), style))
    }

    fn react(&mut self, input: Input) -> Result<Reaction> {
        let Input::Key(key) = input else { return Ok(Reaction::Ignored) };
        let is_empty = self.lines[self.current].text.text().is_empty();
        match key {
            Key::Escape if self.lines.iter().all(|line| line.text.text().trim().is_empty()) => {
                return Ok(Reaction::Ignored);
            }
            Key::Escape => return Ok(Reaction::Replace(self.kept()?)),
            Key::Enter => {
                self.current += 1;
                self.lines.insert(self.current, Line::default());
                self.changed();
            }
            Key::Up => self.current = self.current.saturating_sub(1),
            Key::Down => self.current = (self.current + 1).min(self.lines.len() - 1),
            Key::Backspace if is_empty && self.lines.len() > 1 => {
                self.lines.remove(self.current);
                self.current = self.current.saturating_sub(1);
                self.changed();
            }
            _ if self.lines[self.current].text.edit(key) => self.changed(),
            _ => return Ok(Reaction::Ignored),
        }
        Ok(Reaction::Redraw)
    }

    fn next_advance(&self) -> Option<Duration> {
        const PAUSE: Duration = Duration::from_millis(60);
        self.lines.iter().any(|line| line.verdict.is_none()).then_some(PAUSE)
    }

    fn advance(&mut self) -> Result<()> {
        if let Some(place) = self.lines.iter().position(|line| line.verdict.is_none()) {
            let facts = self.machine.facts();
            self.lines[place].verdict = Some(facts.enforce(|| self.judge(place))?);
        }
        Ok(())
    }
}

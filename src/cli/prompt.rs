//! A prompt that only prints lines, for a terminal that cannot move its cursor. It keeps the screen's session.

use std::io::{self, BufRead, Write};

use super::script::{Runner, complain};
use crate::formats::text;
use crate::session::store::{Opened, Store};
use crate::session::{Flow, library};

const LEVELS_SHOWN: usize = 8;

impl Runner {
    pub(super) fn converse(&mut self, input: &mut impl BufRead) {
        let digits = self.options.digits;
        let Opened { store, notices } =
            Store::open_for_screen(self.options.session.clone(), &mut self.session);
        self.session.prepare_for_typing(digits);
        let complaints = self.watchdog.timed(|| library::load_all(&mut self.session, digits));
        notices.iter().chain(&complaints).for_each(|notice| complain(notice));
        complain("Kladblok, on a plain terminal. `commands` lists the words, and Ctrl-D leaves.");
        // An error is no reason to leave, and no failure of the program.
        self.options.keep_going = true;
        while self.show_stack()
            && let Some(line) = self.ask(input)
        {
            let outcome = self.watchdog.timed(|| self.session.run(&line));
            if let Err(error) = &outcome {
                self.report(error, Some(("<prompt>", &line)));
                continue;
            }
            self.session.remember(line.trim().into());
            if let Some(Err(error)) = store.as_ref().map(|store| store.save(&self.session)) {
                complain(&format!("The session is not saved: {error}"));
            }
            if matches!(outcome, Ok(Flow::Exit)) {
                break;
            }
        }
        self.status = 0;
    }

    /// False if it is time to leave. Ctrl-C only stops what was under way.
    fn show_stack(&mut self) -> bool {
        self.watchdog.interrupt.dismiss();
        !self.watchdog.interrupt.has_come()
            && (self.print_stack(LEVELS_SHOWN).is_ok() || self.watchdog.interrupt.dismiss())
    }

    /// A line in which all that was opened is closed; `None` at the end of the input.
    fn ask(&self, input: &mut impl BufRead) -> Option<String> {
        let (mut line, mut out) = (String::new(), io::stdout());
        while line.trim().is_empty() || self.session.is_incomplete(&line) {
            let sign = if line.trim().is_empty() { "> " } else { "... " };
            out.write_all(sign.as_bytes()).and_then(|()| out.flush()).ok()?;
            match text::next_lines(input) {
                Ok(Some(more)) => line += &more,
                Err(_) if self.watchdog.interrupt.dismiss() => {
                    line.clear();
                    writeln!(out).ok()?;
                }
                Ok(None) | Err(_) => return writeln!(out).ok().and(None),
            }
        }
        Some(line)
    }
}

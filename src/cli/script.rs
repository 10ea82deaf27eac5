//! Running sources without a screen.

use std::io::{self, BufRead, BufWriter, Write};

use std::sync::Arc;

use super::line::Source;
use super::options::Options;
use super::watchdog::Watchdog;
use super::{diagnostic, line, output};
use crate::budget;
use crate::formats::{file, text};
use crate::machine::{Error, Input, Message, Result, Stack};
use crate::object::Angle;
use crate::session::store::Store;
use crate::session::{Flow, Session};
use crate::syntax::{Line, Reader, inert};

const FAILED: u8 = 1;
const WRONG_CALL: u8 = 2;

pub fn run(options: Options) -> ! {
    let watchdog = Watchdog::new(&options);
    let mut runner = Runner {
        session: Session::new(Arc::new(deliver)),
        options,
        watchdog: watchdog.clone(),
        status: 0,
    };
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        std::process::exit(FAILED.into())
    }));
    let worker = budget::spawn(watchdog.cancel.clone(), move || {
        runner.run();
        // Ending from here is quicker than dropping a large stack and waking the first thread.
        runner.watchdog.interrupt.exit(runner.status)
    });
    match worker {
        // The worker ends the process itself, unless it is stuck.
        Ok(worker) => {
            watchdog.watch(|| worker.is_finished());
            complain(&format!("klad: {}", watchdog.reason()));
        }
        Err(error) => complain(&format!("klad: cannot start: {error}")),
    }
    watchdog.interrupt.exit(FAILED)
}

fn deliver(message: Message) -> io::Result<()> {
    match message {
        Message::Print(text) => writeln!(io::stdout(), "{text}"),
        Message::Warning(text) => writeln!(io::stderr(), "warning: {text}").or(Ok(())),
    }
}

pub(super) fn complain(text: &str) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{}", inert(text));
}

fn cannot_start(error: io::Error) -> Error {
    Error::sentence(format!("cannot start: {error}"))
}

/// Why a script ends before its last line.
pub(super) enum Halt {
    Exit,
    Failure,
}

pub(super) struct Runner {
    pub session: Session,
    pub options: Options,
    pub watchdog: Watchdog,
    pub status: u8,
}

impl Runner {
    fn run(&mut self) {
        let style = &mut self.session.machine.modes.style;
        style.ascii = self.options.ascii;
        if io::IsTerminal::is_terminal(&io::stdout())
            && let Ok((columns @ 20.., rows @ 8..)) = crossterm::terminal::size()
        {
            style.room = (columns - 8, (rows - 4).min(columns / 4).max(4));
        }
        let outcome = match self.options.is_interactive() {
            true => self.listen().and_then(|()| self.input()).map(|mut it| self.converse(&mut it)),
            false => self.run_script(),
        };
        if let Err(error) = outcome {
            self.report(&error, None);
        }
    }

    fn listen(&self) -> Result<()> {
        self.watchdog.interrupt.listen().map_err(cannot_start)
    }

    /// Standard input. With a session to save, a signal ends the wait for it.
    fn input(&self) -> Result<Box<dyn BufRead>> {
        Ok(match self.options.session.is_some() || self.options.is_interactive() {
            true => Box::new(self.watchdog.interrupt.input().map_err(cannot_start)?),
            false => Box::new(io::stdin().lock()),
        })
    }

    fn run_script(&mut self) -> Result<()> {
        let mut store = None;
        if let Some(path) = &self.options.session {
            store = Some(Store::open(path, &mut self.session)?);
            self.listen()?;
        }
        let modes = &mut self.session.machine.modes;
        modes.style.digits = self.options.digits.unwrap_or(modes.style.digits);
        // A script starts in RPN, although the screen may have saved its session.
        if modes.input == Input::Mixed {
            modes.input = Input::Rpn;
        }
        // A halt has set the status already.
        let outcome = self.run_sources();
        self.save(store.as_ref());
        match (outcome, self.options.each.clone()) {
            (Err(Halt::Failure), _) | (Err(Halt::Exit), Some(_)) => {}
            (_, Some(code)) => {
                // The filter has stacks of its own, so the session keeps the one that the sources left.
                let (mut input, stack) = (self.input()?, self.session.machine.stack.clone());
                let angle = self.session.machine.angle();
                let _ = self.filter(&code, &mut input);
                if store.is_some() {
                    self.put_back(stack, angle)?;
                    self.save(store.as_ref());
                }
            }
            (_, None) => {
                drop(store);
                let _ = self.print_stack(usize::MAX);
            }
        }
        Ok(())
    }

    /// Brings back a stack whose formulas were typed in this unit of angles.
    fn put_back(&mut self, stack: Stack, angle: Angle) -> Result<()> {
        let machine = &mut self.session.machine;
        let mut earlier = machine.clone();
        (earlier.stack, earlier.modes.style.angle) = (stack, angle);
        earlier.measure_in(machine.angle())?;
        machine.stack = earlier.stack;
        Ok(())
    }

    fn save(&mut self, store: Option<&Store>) {
        if let Some(Err(error)) = store.map(|store| store.save(&self.session)) {
            self.report(&error, None);
        }
    }

    fn run_sources(&mut self) -> Result<(), Halt> {
        let is_implied = self.options.sources.is_empty() && self.options.each.is_none();
        for source in
            if is_implied { vec![Source::StandardInput] } else { self.options.sources.clone() }
        {
            let (origin, text) = match &source {
                Source::Code(code) => ("-e".into(), Ok(text::normalised(code).into_owned())),
                Source::Line(line) => {
                    ("<arguments>".into(), Ok(text::normalised(line).into_owned()))
                }
                Source::File(path) => {
                    (path.display().to_string(), file::read(path).map_err(Error::from))
                }
                Source::StandardInput => {
                    ("<stdin>".into(), self.input().and_then(|input| Ok(text::read(input)?)))
                }
            };
            let text = text.map_err(|error| {
                self.report(&error, None);
 if matches!(&source, Source::File(path) if !path.is_file()) {
                    self.status = WRONG_CALL;
                }
                if matches!(&source, Source::File(path) if line::may_be_formula(path)) {
                    complain("  a line needs a digit or a bracket, as in klad '(pi)'; `-e` takes any RPN");
                }
                Halt::Failure
            })?;
            if matches!(source, Source::Line(_)) {
                if line::may_be_file(&text) {
                    complain(&format!("warning: there is no file {text}, so it is read as a line"));
                }
                let mode = std::mem::replace(&mut self.session.machine.modes.input, Input::Mixed);
                let outcome = self.run_text(&origin, &text);
                self.session.machine.modes.input = mode;
                outcome?;
            } else {
                self.run_text(&origin, &text)?;
            }
        }
        Ok(())
    }

    fn run_text(&mut self, origin: &str, text: &str) -> Result<(), Halt> {
        let mut reader = Reader::new(text);
        while let Some(line) = reader.next_line(&self.session.machine) {
            let outcome = line.map_err(Error::from).and_then(|line| self.run_line(&line));
            self.conclude(outcome, Some((origin, text)))?;
        }
        Ok(())
    }

    fn run_line(&mut self, line: &Line) -> Result<Flow> {
        self.watchdog.timed(|| self.session.run_line(line))
    }

    /// Reports a failure, and decides whether to go on.
    fn conclude(
        &mut self,
        outcome: Result<Flow>,
        source: Option<(&str, &str)>,
    ) -> Result<(), Halt> {
        match outcome {
            Ok(_) if self.watchdog.interrupt.has_come() => Err(Halt::Failure),
            Ok(Flow::Continue) => Ok(()),
            Ok(Flow::Exit) => Err(Halt::Exit),
            Err(error) => {
                self.report(&error, source);
                let is_final = error.is_closed_output() || self.watchdog.interrupt.has_come();
                if self.options.keep_going && !is_final { Ok(()) } else { Err(Halt::Failure) }
            }
        }
    }

    pub(super) fn report(&mut self, error: &Error, source: Option<(&str, &str)>) {
        if error.is_closed_output() {
            return;
        }
        self.status = FAILED;
        let message = if error.is_cancelled() { self.watchdog.reason() } else { error.to_string() };
        complain(&match source.zip(error.span()) {
            Some(((origin, text), span)) => diagnostic::report(origin, text, span, &message),
            None => format!("klad: {message}"),
        });
    }

    pub(super) fn print_stack(&mut self, most_levels: usize) -> Result<(), Halt> {
        let mut out = BufWriter::new(io::stdout().lock());
        let printed = self.watchdog.timed(|| {
            output::print_stack(&mut self.session.machine, &self.options, most_levels, &mut out)
        });
        let outcome = printed.and(out.flush().map_err(Error::output));
        self.conclude(outcome.map(|()| Flow::Continue), None)
    }

    /// `--each`. Variables last from one line of input to the next.
    fn filter(&mut self, code: &str, input: &mut impl BufRead) -> Result<(), Halt> {
        let mut number = 0;
        loop {
            let chunk = match text::next_lines(input) {
                Ok(Some(chunk)) => chunk,
                Ok(None) => return Ok(()),
                Err(error) => {
                    self.report(&error.into(), None);
                    return Err(Halt::Failure);
                }
            };
            for text in chunk.lines() {
                number += 1;
                self.session.machine.stack.clear();
                self.session.forget_past();
                // Each run starts in the input mode that the sources left.
                let mode = self.session.machine.modes.input;
                let outcome = self
                    .session
                    .machine
                    .stack
                    .push(text.into())
                    .and_then(|()| self.watchdog.timed(|| self.session.run(code)));
                self.session.machine.modes.input = mode;
                if outcome.is_ok() {
                    self.print_stack(usize::MAX)?;
                }
                self.conclude(
                    outcome.map_err(|error| error.inside(format!("line {number} of the input"))),
                    Some(("--each", code)),
                )?;
            }
        }
    }
}

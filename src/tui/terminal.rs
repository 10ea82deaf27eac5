//! The loop of events and frames.

use std::io::{self, BufWriter, Stdout, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::{QueueableCommand, event};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::Launch;
use super::app::App;
use super::input::{self, Input};
use super::surface::Surface;
use super::takeover::{self, Signal, Takeover};
use super::task::Waker;

/// A flood of input is still shown this often.
const FRAME_TIME: Duration = Duration::from_millis(30);

enum Event {
    Input(Input),
    /// A task has ended.
    Wake,
    Resize,
    Signal(Signal),
    Failure(io::Error),
}

pub fn complain(error: &dyn std::fmt::Display) {
    let _ = writeln!(io::stderr(), "klad: {error}");
}

fn read_input(events: &Sender<Event>) -> Result<(), mpsc::SendError<Event>> {
    loop {
        match event::read() {
            Ok(event::Event::Resize(..)) => events.send(Event::Resize)?,
            Ok(event) => input::translate(event)
                .into_iter()
                .try_for_each(|input| events.send(Event::Input(input)))?,
            Err(error) => return events.send(Event::Failure(error)),
        }
    }
}

pub fn run(launch: Launch) -> io::Result<ExitCode> {
    let (sender, events) = mpsc::channel();
    let (wake, signals) = (sender.clone(), sender.clone());
    takeover::watch(move |signal| drop(signals.send(Event::Signal(signal))))?;
    let mut app = App::new(launch, Waker::new(move || drop(wake.send(Event::Wake))));
    let status = Screen::take().and_then(|screen| {
        thread::Builder::new().spawn(move || read_input(&sender))?;
        converse(&mut app, screen, &events)
    });
    if let Err(error) = app.finish() {
        complain(&error);
    }
    status.map_err(|error| io::Error::other(format!("the terminal failed: {error}")))
}

/// The terminal while it is ours.
struct Screen {
    terminal: Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    has_colour: bool,
    _takeover: Takeover,
}

impl Screen {
    fn take() -> io::Result<Self> {
        let out = BufWriter::with_capacity(1 << 16, io::stdout());
        Ok(Self {
            _takeover: Takeover::start()?,
            terminal: Terminal::new(CrosstermBackend::new(out))?,
            has_colour: std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
        })
    }

    fn draw(&mut self, app: &mut App) -> io::Result<()> {
        let Self { terminal, has_colour, .. } = self;
        if std::mem::take(&mut app.wants_repaint) {
            terminal.resize(terminal.size()?.into())?;
        }
        if let Some(text) = app.clipboard.take() {
            terminal.backend_mut().queue(CopyToClipboard::to_clipboard_from(text))?;
        }
        terminal.draw(|frame| {
            let mut surface = Surface::new(frame.buffer_mut(), app.is_ascii(), *has_colour);
            app.draw(&mut surface);
            if let Some(cursor) = surface.cursor {
                frame.set_cursor_position(cursor);
            }
        })?;
        Ok(())
    }
}

fn converse(app: &mut App, screen: Screen, events: &Receiver<Event>) -> io::Result<ExitCode> {
    let mut screen = Some(screen);
    loop {
        app.advance();
        if app.is_done {
            return Ok(ExitCode::SUCCESS);
        }
        screen.iter_mut().try_for_each(|screen| screen.draw(app))?;
        let mut next = events.recv_timeout(app.patience().unwrap_or(Duration::MAX)).ok();
        let start = Instant::now();
        while let Some(event) = next {
            match event {
                Event::Input(input) => app.receive(input),
                Event::Wake => {}
                // The window may be back at its old size, with a part of the picture lost.
                Event::Resize => app.wants_repaint = true,
                Event::Signal(Signal::Interrupt) => app.receive(Input::Ctrl('c')),
                Event::Signal(Signal::End(signal)) => {
                    return Ok(ExitCode::from(128 + signal as u8));
                }
                Event::Signal(Signal::Suspend) => {
                    screen = None;
                    takeover::suspend()?;
                }
                // Also after SIGSTOP, when the shell has put back its own modes.
                Event::Signal(Signal::Resume) => {
                    drop(screen.take());
                    (screen, app.wants_repaint) = (Some(Screen::take()?), true);
                }
                Event::Failure(error) => return Err(error),
            }
            next = if start.elapsed() < FRAME_TIME { events.try_recv().ok() } else { None };
        }
    }
}

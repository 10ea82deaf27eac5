//! The built program in a pseudo-terminal, read through a terminal emulator.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use tempfile::TempDir;

pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";
pub const SHIFT_UP: &str = "\x1b[1;2A";
pub const END: &str = "\x1b[F";
pub const F1: &str = "\x1bOP";
pub const F2: &str = "\x1bOQ";
pub const F3: &str = "\x1bOR";
pub const F4: &str = "\x1bOS";
pub const F5: &str = "\x1b[15~";
pub const F6: &str = "\x1b[17~";
pub const F7: &str = "\x1b[18~";
pub const F8: &str = "\x1b[19~";
pub const BACKSPACE: &str = "\x7f";

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Output {
    parser: vt100::Parser,
    pub bytes: Vec<u8>,
}

pub struct Klad {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Arc<(Mutex<Output>, Condvar)>,
    /// Its home folder, with the session and the configuration.
    pub home: Arc<TempDir>,
}

fn size(columns: u16, rows: u16) -> PtySize {
    PtySize { rows, cols: columns, ..PtySize::default() }
}

fn count(cells: u16) -> NonZeroU16 {
    cells.try_into().unwrap()
}

impl Klad {
    pub fn start() -> Self {
        Self::start_with(&[], &[])
    }

    pub fn start_with(arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        Self::start_in(Arc::new(tempfile::tempdir().unwrap()), arguments, environment)
    }

    pub fn start_in(home: Arc<TempDir>, arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        let pty = native_pty_system().openpty(size(80, 24)).unwrap();
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_klad"));
        command.env_clear();
        command.env("HOME", home.path());
        command.env("TERM", "xterm-256color");
        environment.iter().for_each(|(name, value)| command.env(name, value));
        command.args(arguments);
        command.cwd(home.path());
        let child = pty.slave.spawn_command(command).unwrap();
        let output = Arc::new((
            Mutex::new(Output {
                parser: vt100::Parser::new(count(24), count(80), 0),
                bytes: Vec::new(),
            }),
            Condvar::new(),
        ));
        let (mut reader, shared) = (pty.master.try_clone_reader().unwrap(), output.clone());
        std::thread::spawn(move || {
            let mut chunk = [0; 1 << 14];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                let Ok(mut output) = shared.0.lock() else { return };
                output.parser.process(&chunk[..length]);
                output.bytes.extend(&chunk[..length]);
                shared.1.notify_all();
            }
        });
        let mut klad = Self {
            child,
            keyboard: pty.master.take_writer().unwrap(),
            master: pty.master,
            output,
            home,
        };
        klad.shows(if environment.contains(&("TERM", "dumb")) { "Ctrl-D" } else { "F1 help" });
        klad
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn line(&mut self, line: &str) -> &mut Self {
        self.send(line).send("\r")
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.send(&format!("\x1b[200~{text}\x1b[201~"))
    }

    /// Esc has to arrive alone, so the next key waits until `text` is gone.
    #[track_caller]
    pub fn escape_from(&mut self, text: &str) -> &mut Self {
        self.shows(text).send("\x1b").lacks(text)
    }

    /// The column and the row where a text starts, as a mouse report has them.
    #[track_caller]
    fn cell(&mut self, text: &str) -> String {
        let find = |(row, line): (usize, String)| {
            Some(format!("{};{}", line[..line.find(text)?].chars().count() + 1, row + 2))
        };
        self.shows(text).screen().rows(0, u16::MAX).skip(1).enumerate().find_map(find).unwrap()
    }

    #[track_caller]
    pub fn drag(&mut self, from: &str, to: &str) -> &mut Self {
        let (from, to) = (self.cell(from), self.cell(to));
        self.send(&format!("\x1b[<0;{from}M\x1b[<32;{to}M\x1b[<0;{to}m"))
    }

    /// Clicks on the first character of a text. Button 0 is the left one, and 2 the right.
    #[track_caller]
    pub fn click(&mut self, button: u8, text: &str) -> &mut Self {
        let cell = self.cell(text);
        self.send(&format!("\x1b[<{button};{cell}M\x1b[<{button};{cell}m"))
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.output.0.lock().unwrap().parser.screen_mut().set_size(count(rows), count(columns));
        self.master.resize(size(columns, rows)).unwrap();
        self
    }

    pub fn screen(&self) -> vt100::Screen {
        self.output.0.lock().unwrap().parser.screen().clone()
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.output.0.lock().unwrap().bytes.clone()
    }

    pub fn comes_within(
        &self,
        time: Duration,
        holds: impl Fn(&vt100::Screen, &[u8]) -> bool,
    ) -> bool {
        let is_waiting = |output: &mut Output| !holds(output.parser.screen(), &output.bytes);
        !self
            .output
            .1
            .wait_timeout_while(self.output.0.lock().unwrap(), time, is_waiting)
            .unwrap()
            .1
            .timed_out()
    }

    #[track_caller]
    pub fn until(
        &mut self,
        what: &str,
        holds: impl Fn(&vt100::Screen, &[u8]) -> bool,
    ) -> &mut Self {
        assert!(
            self.comes_within(PATIENCE, holds),
            "waited in vain for {what}:\n{}",
            self.screen().contents()
        );
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.until(&format!("`{text}`"), |screen, _| screen.contents().contains(text))
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        self.until(&format!("`{text}` to go"), |screen, _| !screen.contents().contains(text))
    }

    /// Waits for a picture: these rows, one under the other, from the same column.
    #[track_caller]
    pub fn draws(&mut self, picture: &[&str]) -> &mut Self {
        self.until(&format!("\n{}\n", picture.join("\n")), |screen, _| {
            let (height, width) = (screen.size().0.get(), screen.size().1.get());
            (0..width).any(|column| {
                let rows: Vec<String> = screen.rows(column, width - column).collect();
                (0..height).any(|top| {
                    picture
                        .iter()
                        .zip(usize::from(top)..)
                        .all(|(line, row)| rows.get(row).is_some_and(|row| row.starts_with(line)))
                })
            })
        })
    }

    pub fn process(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{name} {}", self.process())])
                .status()
                .unwrap()
                .success()
        );
        self
    }

    pub fn status(&mut self) -> u32 {
        self.child.wait().unwrap().exit_code()
    }

    /// Waits for the terminal to be as it was found.
    #[track_caller]
    pub fn gives_back_the_terminal(&mut self) -> &mut Self {
        self.until("the terminal to be restored", |screen, _| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        });
        self.status();
        assert!(!self.is_raw());
        self
    }

    pub fn is_raw(&self) -> bool {
        !format!("{:?}", self.master.get_termios().unwrap().local_flags).contains("ICANON")
    }

    pub fn write_file(home: &Path, path: &str, text: &str) {
        std::fs::create_dir_all(home.join(path).parent().unwrap()).unwrap();
        std::fs::write(home.join(path), text).unwrap();
    }
}

impl Drop for Klad {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            self.signal("KILL").status();
        }
    }
}

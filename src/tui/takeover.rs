//! Taking the terminal over, giving it back whatever happens, and what the system says about it.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{io, panic, thread};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};

use super::task;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// Gives the terminal back when it is dropped.
pub struct Takeover;

impl Takeover {
    pub fn start() -> io::Result<Self> {
        // A release build does not unwind, and the message must not vanish with the alternate screen.
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            let report = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                if !task::is_running_here() {
                    give_back();
                }
                report(panic);
            }));
        });
        enable_raw_mode()?;
        IS_TAKEN.store(true, Ordering::Relaxed);
        let takeover = Self;
        execute!(io::stdout(), EnterAlternateScreen, EnableBracketedPaste, EnableMouseCapture)?;
        Ok(takeover)
    }
}

impl Drop for Takeover {
    fn drop(&mut self) {
        give_back();
    }
}

fn give_back() {
    if IS_TAKEN.swap(false, Ordering::Relaxed) {
        // If this fails, the terminal is gone.
        let _ = execute!(
            io::stdout(),
            DisableMouseCapture,
            DisableBracketedPaste,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = disable_raw_mode();
    }
}

#[cfg_attr(not(unix), expect(dead_code))]
pub enum Signal {
    Interrupt,
    Suspend,
    Resume,
    /// With the signal's number.
    End(i32),
}

/// Tells of signals, from threads of its own. A terminal that closes counts as SIGHUP, which it need not send.
#[cfg(unix)]
pub fn watch(tell: impl Fn(Signal) + Clone + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
    let tell_of_end = tell.clone();
    thread::Builder::new().spawn(move || {
        if awaits_hangup() {
            tell_of_end(Signal::End(SIGHUP));
        }
    })?;
    let meaning = |signal| match signal {
        SIGINT => Signal::Interrupt,
        SIGTSTP => Signal::Suspend,
        SIGCONT => Signal::Resume,
        _ => Signal::End(signal),
    };
    thread::Builder::new().spawn(move || signals.forever().map(meaning).for_each(tell)).map(drop)
}

/// Waits for the terminal to close, which crossterm's reader takes for a pause. False if the system cannot tell.
#[cfg(unix)]
fn awaits_hangup() -> bool {
    use rustix::event::{PollFd, PollFlags, poll};
    let input = io::stdin();
    let mut watched = [PollFd::new(&input, PollFlags::empty())];
    rustix::io::retry_on_intr(|| poll(&mut watched, None)).is_ok()
        && watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR)
}

#[cfg(not(unix))]
pub fn watch(_: impl Fn(Signal)) -> io::Result<()> {
    Ok(())
}

/// Stops the process until it is continued.
pub fn suspend() -> io::Result<()> {
    #[cfg(unix)]
    signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
    Ok(())
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::super::task::{Task, Waker};
    use super::*;

    const IS_CHILD: &str = "KLAD_TEST_PANICS";

    /// A task's panic leaves the terminal taken. The screen's own runs no destructor, as in a release build.
    fn panic_twice() {
        std::mem::forget(Takeover::start().unwrap());
        let task: Task<()> = Task::start(&Waker::new(|| {}), || panic!("in a task"));
        assert!(task.wait(std::time::Duration::MAX).unwrap().is_err());
        println!("drawn on the alternate screen");
        panic!("on purpose");
    }

    /// Runs itself again in a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_gives_the_terminal_back_and_stays_in_sight() {
        if std::env::var_os(IS_CHILD).is_some() {
            return panic_twice();
        }
        let size = PtySize { rows: 50, cols: 120, ..PtySize::default() };
        let pty = native_pty_system().openpty(size).unwrap();
        let modes = pty.master.get_termios().unwrap();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_gives_the_terminal_back", "--nocapture"]);
        command.env(IS_CHILD, "1");
        command.env("RUST_BACKTRACE", "0");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut bytes = Vec::new();
        pty.master.try_clone_reader().unwrap().read_to_end(&mut bytes).unwrap();
        assert!(!child.wait().unwrap().success());

        let mut parser = vt100::Parser::new(50.try_into().unwrap(), 120.try_into().unwrap(), 0);
        parser.process(&bytes);
        let (screen, text) = (parser.screen(), parser.screen().contents());
        assert!(String::from_utf8_lossy(&bytes).contains("drawn on the alternate screen"));
        assert!(text.contains("on purpose") && !text.contains("alternate screen"), "{text}");
        assert!(!screen.alternate_screen() && !screen.bracketed_paste() && !screen.hide_cursor());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(pty.master.get_termios().unwrap().local_flags, modes.local_flags);
    }
}

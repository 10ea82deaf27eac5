//! Signals that would end the program, held back until its session is saved.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

#[derive(Clone, Default)]
pub struct Interrupt {
    /// The number of the last signal, or 0.
    signal: Arc<AtomicUsize>,
    is_fresh: Arc<AtomicBool>,
}

/// SIGHUP, unless `nohup` may have asked to ignore it. Only Linux tells without `unsafe`.
fn hangup() -> Option<i32> {
    const SIGHUP: i32 = 1;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    (ignored.chars().last()?.to_digit(16)? & 1 == 0).then_some(SIGHUP)
}

impl Interrupt {
    pub fn listen(&self) -> io::Result<()> {
        for signal in [SIGINT, SIGTERM].into_iter().chain(hangup()) {
            flag::register_usize(signal, self.signal.clone(), signal as usize)?;
            flag::register(signal, self.is_fresh.clone())?;
        }
        Ok(())
    }

    pub fn has_come(&self) -> bool {
        self.signal.load(Ordering::Relaxed) != 0
    }

    /// Whether a signal has come since this was last asked.
    pub fn has_come_again(&self) -> bool {
        self.is_fresh.swap(false, Ordering::Relaxed)
    }

    /// Takes back a Ctrl-C, and tells whether there was one.
    pub fn dismiss(&self) -> bool {
        let order = Ordering::Relaxed;
        self.signal.compare_exchange(SIGINT as usize, 0, order, order).is_ok()
    }

    /// Ends the program, as the signal would have if one has come: a shell tells that from a status.
    pub fn exit(&self, status: u8) -> ! {
        if let signal @ 1.. = self.signal.load(Ordering::Relaxed) {
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
        std::process::exit(status.into())
    }

    /// Standard input, which fails at a signal. The system would go on waiting, so another thread does the reading.
    pub fn input(&self) -> io::Result<impl BufRead + use<>> {
        let (sender, chunks) = mpsc::sync_channel(1);
        std::thread::Builder::new().spawn(move || {
            let mut input = io::stdin().lock();
            loop {
                let chunk = input.fill_buf().map(<[u8]>::to_vec);
                let length = chunk.as_ref().map_or(0, Vec::len);
                input.consume(length);
                if sender.send(chunk).is_err() || length == 0 {
                    return;
                }
            }
        })?;
        Ok(BufReader::new(Input { interrupt: self.clone(), chunks, chunk: Cursor::default() }))
    }
}

struct Input {
    interrupt: Interrupt,
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.fill_buf()?.is_empty() {
            if self.interrupt.has_come() {
                return Err(io::Error::other("interrupted"));
            }
            match self.chunks.recv_timeout(Duration::from_millis(50)) {
                Ok(chunk) => self.chunk = Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        self.chunk.read(buffer)
    }
}

//! Standard output and standard error, which share a terminal with the progress line.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

const ERASE_LINE: &[u8] = b"\r\x1b[K";

struct Screen {
    shows_progress: bool,
    /// Output has stopped within a line, which the progress line would overwrite.
    within_line: bool,
}

static SCREEN: Mutex<Screen> = Mutex::new(Screen { shows_progress: false, within_line: false });

/// Locks a mutex whose content stays usable after a panic.
pub fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn cleared_screen() -> MutexGuard<'static, Screen> {
    let mut screen = lock(&SCREEN);
    if std::mem::take(&mut screen.shows_progress) {
        let _ = io::stderr().write_all(ERASE_LINE);
    }
    screen
}

/// Writes to standard error. If that fails there is nobody left to tell.
pub fn tell(text: &str) {
    let _screen = cleared_screen();
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn show_progress(line: &str) {
    let mut screen = cleared_screen();
    if !screen.within_line {
        // With wrapping off, a narrow terminal cuts the line, and it can still be erased.
        let _ = io::stderr().write_all(format!("\x1b[?7l{line}\x1b[?7h").as_bytes());
        screen.shows_progress = true;
    }
}

/// Whether a person watches standard error.
pub fn is_attended() -> bool {
    io::stderr().is_terminal()
}

/// Whether a stream takes colours and cursor movements.
pub fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub fn is_colored(stream: &impl IsTerminal) -> bool {
    is_capable(stream) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Buffered standard output. Flush it, so that a full disk is noticed.
pub fn stdout() -> BufWriter<Stdout> {
    BufWriter::with_capacity(64 << 10, Stdout { inner: io::stdout(), is_terminal: io::stdout().is_terminal() })
}

pub struct Stdout {
    inner: io::Stdout,
    is_terminal: bool,
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let screen = self.is_terminal.then(cleared_screen);
        self.inner.write_all(bytes)?;
        if let Some((mut screen, &last)) = screen.zip(bytes.last()) {
            screen.within_line = last != b'\n';
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

//! The command line: arguments in, scripts run, the stack printed.

mod diagnostic;
mod interrupt;
mod line;
mod options;
mod output;
mod prompt;
mod script;
mod watchdog;

pub use options::Options;
pub use script::run;

//! The travelling salesman.

use crate::machine::Subject;

pub static SUBJECT: Subject = Subject { title: "Tours", words: &[] };

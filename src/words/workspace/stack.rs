//! Moving objects on the stack.

use crate::machine::{Count, Error, Machine, Request, Result, Subject, Word, overload};
use crate::object::Object;

pub static SUBJECT: Subject = Subject {
    title: "Stack",
    words: &[
        Word::command("dup", "Copy the top object")
            .shuffles()
            .leaves("a a")
            .does(&[overload!(|_, a: Object| Ok([a.clone(), a]))])
            .examples(&[("7 dup", "7  7")])
            .synonyms("duplicate, copy")
            .topics("enter, repeat"),
        Word::command("dup2", "Copy the top two objects")
            .shuffles()
            .leaves("a b a b")
            .does(&[overload!(|_, a: Object, b: Object| Ok([a.clone(), b.clone(), a, b]))])
            .examples(&[("1 2 dup2", "1  2  1  2")])
            .topics("duplicate two"),
        Word::command("dupn", "Copy the top n objects")
            .shuffles()
            .leaves("copies")
            .does(&[overload!(|m, n: Count| Ok(m.stack.top(n.0)?.to_vec()))])
            .examples(&[("1 2 3 2 dupn", "1  2  3  2  3")])
            .topics("duplicate several"),
        Word::command("drop", "Remove the top object")
            .shuffles()
            .does(&[overload!(|_, _a: Object| Ok(()))])
            .examples(&[("1 2 drop", "1")])
            .synonyms("pop, delete, discard")
            .topics("remove, erase"),
        Word::command("drop2", "Remove the top two objects")
            .shuffles()
            .does(&[overload!(|_, _a: Object, _b: Object| Ok(()))])
            .examples(&[("1 2 3 drop2", "1")])
            .topics("delete two"),
        Word::command("dropn", "Remove the top n objects")
            .shuffles()
            .does(&[overload!(|m, n: Count| m.stack.take(n.0).map(drop))])
            .examples(&[("1 2 3 4 3 dropn", "1")])
            .topics("delete several"),
        Word::command("swap", "Exchange the top two objects")
            .shuffles()
            .leaves("b a")
            .does(&[overload!(|_, a: Object, b: Object| Ok([b, a]))])
            .examples(&[("1 2 swap", "2  1")])
            .synonyms("exchange, exch")
            .topics("switch, interchange"),
        Word::command("over", "Copy the second object to the top")
            .shuffles()
            .leaves("a b a")
            .does(&[overload!(|_, a: Object, b: Object| Ok([a.clone(), b, a]))])
            .examples(&[("1 2 over", "1  2  1")])
            .topics("duplicate second"),
        Word::command("rot", "Move the third object to the top")
            .shuffles()
            .leaves("b c a")
            .does(&[overload!(|_, a: Object, b: Object, c: Object| Ok([b, c, a]))])
            .examples(&[("1 2 3 rot", "2  3  1")])
            .topics("rotate three"),
        Word::command("roll", "Move level n to the top")
            .shuffles()
            .does(&[overload!(|m, n: Count| rolled(m, n, <[Object]>::rotate_left))])
            .examples(&[("1 2 3 4 4 roll", "2  3  4  1")])
            .topics("rotate up, bring to the top"),
        Word::command("rolld", "Move the top object down to level n")
            .shuffles()
            .does(&[overload!(|m, n: Count| rolled(m, n, <[Object]>::rotate_right))])
            .examples(&[("1 2 3 4 4 rolld", "4  1  2  3")])
            .synonyms("rolldown")
            .topics("rotate down"),
        Word::command("pick", "Copy level n to the top")
            .shuffles()
            .leaves("copy")
            .does(&[overload!(|m, n: Count| m
                .stack
                .top(n.0)?
                .first()
                .cloned()
                .ok_or_else(|| Error::new("levels are counted from 1")))])
            .examples(&[("10 20 30 3 pick", "10  20  30  10")])
            .topics("fetch level, duplicate level"),
        Word::command("depth", "The number of objects on the stack")
            .leaves("n")
            .does(&[overload!(|m| Ok(m.stack.depth()))])
            .examples(&[("7 7 depth", "7  7  2")])
            .topics("stack size, count"),
        Word::command("clear", "Empty the stack")
            .shuffles()
            .does(&[overload!(|m| {
                m.stack.clear();
                Ok(())
            })])
            .examples(&[("1 2 clear 3", "3")])
            .synonyms("cls, clr, reset")
            .topics("erase all, start over, wipe"),
        Word::constant("ans", "The top object, for use in a formula")
            .does(&[overload!(|m| m
                .stack
                .objects()
                .last()
                .cloned()
                .ok_or_else(|| Error::new("the stack is empty")))])
            .examples(&[("6 ans*7", "6  42")])
            .topics("last answer, previous result"),
        Word::command("undo", "Take back the last line")
            .with_effects()
            .does(&[overload!(|m| request(m, Request::Undo))])
            .examples(&[("1 2\n+\nundo", "1  2")])
            .synonyms("oops")
            .topics("go back, revert, mistake"),
        Word::command("redo", "Do again the line that `undo` took back")
            .with_effects()
            .does(&[overload!(|m| request(m, Request::Redo))])
            .examples(&[("1 2\n+\nundo\nredo", "3")])
            .topics("go forward, repeat"),
        Word::command("lastarg", "Push again the arguments of the last word that took any")
            .leaves("arguments")
            .does(&[overload!(|m| m
                .last_arguments()
                .ok_or_else(|| Error::new("no word has taken arguments yet")))])
            .examples(&[("6 7 * lastarg", "42  6  7")])
            .synonyms("lastx")
            .topics("previous arguments"),
        Word::command("exit", "Leave the calculator, or end the script here")
            .aliases(&["bye", "quit"])
            .with_effects()
            .does(&[overload!(|_| Err::<(), _>(Error::exit()))])
            .examples(&[("1 exit 2", "1")])
            .topics("close, stop"),
    ],
};

fn rolled(
    machine: &mut Machine,
    Count(count): Count,
    rotate: fn(&mut [Object], usize),
) -> Result<Vec<Object>> {
    let mut objects = machine.stack.take(count)?;
    rotate(&mut objects, count.min(1));
    Ok(objects)
}

fn request(machine: &mut Machine, request: Request) -> Result<()> {
    if !machine.is_at_top() {
        return Err(Error::new(
            "works on whole lines, so not inside a program, a structure or a loaded script",
        ));
    }
    machine.request = Some(request);
    Ok(())
}

//! Small notations: chains with `=`, indices, and sets with a type.

use super::{Error, Machine, Message, Result};
use crate::object::real_form::is_relation;
use crate::object::{Lambda, Object, Syntax};
use crate::syntax::{Bracket, Node, Op, Tree};

impl Machine {
    /// `a = b = c` and `a < b = c` are chains, unless each `=` then has truth values on both sides or on neither.
    pub(super) fn compared(&mut self, sides: &[(Op, &Syntax)]) -> Result<Object> {
        let (mut known, mut values) = (Vec::new(), Vec::new());
        // Whether what stands to the left is a truth value; `None` for a symbol, which may be one.
        let (mut left, mut is_chain, mut has_truth, mut is_open) = (None, false, false, false);
        for (place, &(op, side)) in sides.iter().enumerate() {
            let value = self.value(side)?;
            let is_statement = matches!(value, Object::Truth(_))
                || value.as_formula().is_some() && is_relation(&self.tree(&value));
            let own =
                (value.as_symbol().is_none() || place > 0 && !is_open).then_some(is_statement);
            is_chain |= left.zip(own).is_some_and(|(left, own)| left != own);
            has_truth |= is_statement && !side.is_order();
            (left, is_open) =
                (if place == 0 { own } else { Some(true) }, is_open || self.is_open(&value));
            known.push(if side.is_order() { side.clone() } else { Tree::leaf(value.clone()) });
            values.push((op, value));
        }
        let links = Vec::from_iter(sides.iter().zip(&known).map(|((op, _), side)| (*op, side)));
        match Tree::chained(&links).filter(|_| is_chain && !has_truth) {
            Some(chain) => self.value(&chain),
            None => self.fold(values),
        }
    }

    /// `v[3]` and `m[2, 1]`; `None` unless the object has entries and these can be its indices.
    pub(super) fn indexed(
        &mut self,
        object: &Object,
        indices: &[Object],
    ) -> Result<Option<Object>> {
        let needs = match object {
            Object::Vector(_) if indices.len() != 1 => "one index",
            Object::Matrix(_) if indices.len() > 2 => "one or two indices",
            _ => "",
        };
        if !needs.is_empty() {
            return Err(Error::sentence(format!(
                "{} takes {needs}; a product needs `*`",
                self.describe(object)
            )));
        }
        let word = match (object, indices) {
            _ if !indices.iter().all(|it| it.as_integer().is_some() || self.is_open(it)) => {
                return Ok(None);
            }
            (Object::Matrix(_), [row]) if row.as_integer().is_some() => "row",
            (Object::Vector(_) | Object::Tuple(_) | Object::Text(_), [_])
            | (Object::Matrix(_), [_, _])
            | (Object::Bitmap(_), [_, ..]) => "get",
            _ => return Ok(None),
        };
        let index =
            if let [only] = indices { only.clone() } else { Object::tuple(indices.to_vec())? };
        if indices.len() > 1 && indices.iter().any(|it| self.is_open(it)) {
            return self.hold_as_typed(word.into(), &[object.clone(), index]).map(Some);
        }
        self.call_word(word.into(), vec![object.clone(), index]).map(Some)
    }

    /// `ans[3]`. A formula counts as a function of its symbols, in alphabetical order.
    pub(super) fn answer_at(&mut self, arguments: Vec<Object>) -> Result<Object> {
        let top = self.call_word("ans".into(), Vec::new())?;
        let mut names =
            Vec::from_iter(top.as_formula().map(|_| self.symbols_in(&top)).unwrap_or_default());
        names.sort_by_key(|name| name.as_str());
        let callee = if names.is_empty() {
            top
        } else {
            Object::Function(Lambda::of(&names, self.tree(&top)))
        };
        if callee.is_scalar() {
            return Err(Error::sentence(format!(
                "`ans` is {}, which takes no arguments; a product needs `*`",
                self.describe(&callee)
            )));
        }
        self.apply(&callee, None, arguments)
    }

    /// `{Integer : 10, 3, 5}`: a listed set whose members are checked; `None` for a description.
    pub(super) fn typed_set(&mut self, kind: &Syntax, members: &Syntax) -> Result<Option<Object>> {
        let (own, others) = (kind.free_names(), members.free_names());
        let is_set = kind.as_name().is_some()
            || kind.as_call().is_some()
            || matches!(kind.node(), Node::List(Bracket::Interval { .. } | Bracket::Curly, _));
        if !is_set || !own.is_disjoint(&others) || members.entries().iter().any(is_relation) {
            return Ok(None);
        }
        let set = self.value(kind)?;
        if !set.is_set() {
            return Ok(None);
        }
        let mut values = Vec::new();
        for member in members.entries() {
            let value = self.value(member)?;
            self.check_member(&value, &set, kind, "the set")?;
            values.push(value);
        }
        Ok(Some(Object::set(values)?))
    }

    /// `{(a in Real, b in Natural)}` is probably meant as a type.
    pub(super) fn warn_of_one_tuple(&self, entries: &[Syntax]) -> Result<()> {
        let is_range = |part: &Syntax| {
            part.operands(Op::In)
                .and_then(|(name, _)| name.as_name())
                .is_some_and(|name| self.value_of(name).is_none())
        };
        match entries {
            [only] if only.entries().len() > 1 && only.entries().iter().all(is_range) => {
                let (noun, tuple) = (
                    if only.entries().len() == 2 { "pair" } else { "tuple" },
                    self.show_tree(only),
                );
                self.send(Message::Warning(format!("this is a set of one {noun} of statements; `{{{tuple} : true}}` makes it a type")))
            }
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn equality_chains_between_what_are_not_truth_values() {
        check(&[
            (
                "(2=2=2) (2=2=3) (1<2=2) (1=1<2) (1<2<3=3=3<4) (0!=1=1)",
                "true  false  true  true  true  true",
            ),
            (
                "(true=false=false) (1<2=true) (1=2=false) (1<2=3<4) ((1=1)=(2<3))",
                "true  true  true  true  true",
            ),
            ("(a=b=c) (x=y=2)", "'a = b = c'  'x = y & y = 2'"),
            ("(f(n) := 1<n=2) drop f(2) f(3)", "true  false"),
        ]);
    }

    #[test]
    fn sets_take_types_commas_and_turned_signs() {
        check(&[
            ("({1, 2} ∋ 2) ({1, 2} ∌ 2) {1} 1 ∋", "true  false  true"),
            ("{Integer : 10, 3, 5} {Natural : 7}", "{3, 5, 10}  {7}"),
            ("{Natural : 1, -1}", "!needs a member of Natural"),
            ("{x in {1, 2, 3, 4} : x > 1, x < 4}", "{2, 3}"),
            ("{x + y : x in {1, 2}, y in {10, 20}, x < 2}", "{11, 21}"),
            ("(pi, 2) {(a in Real, b in Natural) : true} in", "true"),
            ("(perm([2, 1, 3]) @ alternating(3))", "!needs a member of"),
            ("(perm([2, 1, 3]) @ symmetric(3)) untag", "perm([2, 1, 3])"),
        ]);
    }

    #[test]
    fn operators_are_called_and_collections_indexed() {
        check(&[
            ("<(1, 2) +(1, 2) *(2, 3, 4) (2*^(2, 3))", "true  3  24  16"),
            ("(p := true) drop (p =>= false) (p <=>= false)", "false  true"),
            ("(m := [[1, 2], [3, 4]]) drop m[2, 1] m[2] sum(1, 2, m[k, k], k)", "3  [3, 4]  5"),
            ("(v := [4, 5, 6]) ans[3] sum(1, 3, v[k], k)", "[4, 5, 6]  6  15"),
            ("(v := [4, 5]) v[3]", "!3"),
            ("(v := [4, 5]) v[1, 2]", "!takes one index"),
            ("'x - y' ans[5, 1]", "'x - y'  4"),
        ]);
    }
}

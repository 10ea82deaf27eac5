//! Evaluating formulas. It goes top-down, so that a binder owns its variable and a condition guards its branches.

use super::term::{STEPWISE_OPERANDS, Term};
use super::{Error, Machine, Result};
use crate::budget;
use crate::math::expr::{self, Expr};
use crate::math::{self, Name};
use crate::object::{Angle, Formula, Lambda, Object, Syntax, Truth, normal_form};
use crate::syntax::{Bracket, Node, Op, Tree};

impl Machine {
    /// The value of a whole formula.
    ///
    /// Decimals make each step approximate. If that loses digits, the formula is taken as one exact constant instead.
    pub fn evaluate(&mut self, tree: &Syntax) -> Result<Object> {
        let stepwise = self.value(tree);
        self.without_loss(tree, stepwise)
    }

    /// `evaluate` for a tree that is compiled as `term`, whose locals begin at `base`.
    #[inline]
    pub(super) fn evaluate_term(
        &mut self,
        term: &Term,
        tree: &Syntax,
        base: usize,
    ) -> Result<Object> {
        match if self.is_plodding() { self.value(tree) } else { self.term(term, base) } {
            Ok(value) if !self.has_lost_digits(&value) => Ok(value),
            stepwise => self.without_loss(tree, stepwise),
        }
    }

    fn without_loss(&mut self, tree: &Syntax, stepwise: Result<Object>) -> Result<Object> {
        let is_poor = match &stepwise {
            Ok(value) => self.has_lost_digits(value),
            Err(error) => error.math() == Some(&math::Error::Imprecise),
        };
        let hides_word =
            || tree.walk().filter_map(Tree::as_call).any(|(name, _)| self.value_of(name).is_some());
        if !is_poor || hides_word() {
            return stepwise;
        }
        let value_of = |name| {
            self.value_of(name).map(|value| {
                value.expr(self.angle()).ok().flatten().unwrap_or_else(|| Expr::symbol(name))
            })
        };
        match normal_form(tree, self.angle(), &value_of)? {
            Some(whole) if whole.is_constant() => self.call_word("num".into(), vec![whole.into()]),
            _ => stepwise,
        }
    }

    /// The value of a formula object, with the variables as they are now.
    pub fn evaluate_formula(&mut self, formula: &Formula) -> Result<Object> {
        let Some(expr) = formula.as_normal() else {
            return self.evaluate(&formula.tree(self.angle()));
        };
        self.warn_of_complex_values(expr, &|name| self.value_of(name).cloned())?;
        let angle = std::mem::replace(&mut self.modes.style.angle, Angle::Radians);
        let value = self.value_of_normal(expr, angle);
        self.modes.style.angle = angle;
        value
    }

    /// A normal form means the built-in `pi` and `sin`, in radians, even where the user has hidden their names.
    fn value_of_normal(&mut self, expr: &Expr, user_angle: Angle) -> Result<Object> {
        budget::descend()?;
        let is_touched = |part: &Expr| match part.node() {
            expr::Node::Symbol(name) => self.value_of(*name).is_some(),
            node => part.is_held() || matches!(node, expr::Node::Cases(_)),
        };
        if !expr.any(&is_touched) {
            return Ok(self.under_assumptions(expr.clone())?.into());
        }
        let word = match expr.node() {
            expr::Node::Sum(_) => Op::Plus,
            expr::Node::Product(_) => Op::Times,
            expr::Node::Power(..) => Op::Power,
            expr::Node::Call(function, arguments) => {
                let values = arguments
                    .iter()
                    .map(|part| self.value_of_normal(part, user_angle))
                    .collect::<Result<_>>()?;
                return self.call_word(function.name().into(), values);
            }
            _ => {
                self.modes.style.angle = user_angle;
                // As locals, the values are arguments, whose symbols no binder in it captures.
                let value = |name| Some((name, self.value_of(name)?.clone()));
                let values: Vec<_> = expr.symbols().into_iter().filter_map(value).collect();
                let tree = self.tree(&expr.clone().into());
                let value = self.with_locals(values, |machine| machine.value(&tree));
                self.modes.style.angle = Angle::Radians;
                return value;
            }
        };
        let values = expr
            .children()
            .map(|part| Ok((word, self.value_of_normal(part, user_angle)?)))
            .collect::<Result<_>>()?;
        self.fold(values)
    }

    pub(super) fn value(&mut self, tree: &Syntax) -> Result<Object> {
        budget::descend()?;
        match tree.node() {
            Node::Call(..) | Node::Infix(Op::Assign, ..)
                if let Some(plain) = self.plain_form(tree)? =>
            {
                self.value(&plain)
            }
            Node::Leaf(object) => Ok(object.clone()),
            Node::Name(name) => self.value_of_name(*name),
            Node::Quote(inner) => Ok(Object::quoted(inner.clone())?.read_in(self.angle())),
            Node::Prefix(Op::Positive, operand) => self.value(operand),
            Node::Prefix(op, statement) if op.is_quantifier() => self.quantified(*op, statement),
            Node::Prefix(op, operand) | Node::Postfix(op, operand) => {
                let operand = self.value(operand)?;
                self.operate(*op, vec![operand])
            }
            Node::Infix(op, left, right) => self.infix(tree, *op, left, right),
            Node::Call(callee, arguments) => self.call(callee, arguments),
            Node::List(bracket, entries) => self.list(*bracket, entries),
        }
    }

    fn values(&mut self, trees: &[Syntax]) -> Result<Vec<Object>> {
        trees.iter().map(|tree| self.value(tree)).collect()
    }

    /// The tree itself, for what cannot be worked out.
    pub(super) fn held(&self, tree: &Syntax) -> Result<Object> {
        Ok(Object::quoted(self.close_over(tree)?)?)
    }

    /// A definition keeps the `ans` of the line that makes it.
    pub(super) fn with_answer(&self, tree: &Syntax) -> Result<Syntax> {
        let is_answer = |name: &Name| name.spells("ans") && self.value_of(*name).is_none();
        match (tree.walk().filter_map(Tree::as_name).find(is_answer), self.stack.objects().last()) {
            (Some(name), Some(top)) => Ok(tree.substitute_arguments(&[(name, self.tree(top))])?),
            _ => Ok(tree.clone()),
        }
    }

    pub(super) fn value_of_name(&mut self, name: Name) -> Result<Object> {
        if let Some(value) = self.value_of(name) {
            return Ok(value.clone());
        }
        match self.registry.find(name).filter(|entry| entry.is_value()) {
            Some(entry) if entry.arity == 0 => self.call_word(name, Vec::new()),
            Some(entry) => self.word_as_function(entry),
            None => Ok(Object::symbol(name)),
        }
    }

    fn call(&mut self, callee: &Syntax, arguments: &[Syntax]) -> Result<Object> {
        let Some(name) = callee.as_name().filter(|&name| self.value_of(name).is_none()) else {
            let (function, arguments) = (self.value(callee)?, self.values(arguments)?);
            if callee.as_call().is_some()
                && function.is_scalar()
                && function.as_symbol().is_none()
                && arguments.len() == 1
            {
                return self.call_word(Op::Times.word(), [vec![function], arguments].concat());
            }
            return self.apply(&function, callee.as_name(), arguments);
        };
        if name.spells("ans") && !arguments.is_empty() {
            return self.values(arguments).and_then(|arguments| self.answer_at(arguments));
        }
        let entry = self.registry.find(name);
        if let Some(entry) = entry.filter(|entry| entry.poses_problem && !self.hides(entry)) {
            return self.call_on_problem(entry, arguments);
        }
        let entry = entry.filter(|entry| entry.arity == arguments.len());
        if let Some(binder) = entry.and_then(|entry| entry.binder) {
            return match binder.name {
                "subst" => self.call_subst(name, binder, arguments),
                _ => self.call_binder(name, binder, arguments),
            };
        }
        if let Some(value) = entry.map(|it| self.call_apart(it, arguments)).transpose()?.flatten() {
            return Ok(value);
        }
        if let (Some("num"), [argument]) = (entry.map(|entry| entry.name.as_str()), arguments)
            && self.can_round_early(argument)
        {
            let value = self.about_to_round(&mut |machine| machine.value(argument))?;
            return self.call_word(name, vec![value]);
        }
        let records = || entry.iter().flat_map(|entry| &entry.records);
        let (is_as_written, own) =
            (records().any(|word| word.sees_domain), records().find_map(|word| word.introduces));
        let value = |(place, argument): (usize, &Syntax)| match argument.as_name() {
            Some(symbol) if own == Some(place) => Ok(Object::symbol(symbol)),
            _ if is_as_written && place == 0 => {
                self.value_as_written(argument, name.spells("simplify"))
            }
            _ => self.value(argument),
        };
        let values = arguments.iter().enumerate().map(value).collect::<Result<_>>()?;
        self.call_word(name, values)
    }

    fn list(&mut self, bracket: Bracket, entries: &[Syntax]) -> Result<Object> {
        if let (Bracket::Curly, [description]) = (bracket, entries)
            && let Some((pattern, condition)) = description.operands(Op::Colon)
        {
            return self.described(pattern, condition);
        }
        if bracket == Bracket::Curly {
            self.warn_of_one_tuple(entries)?;
        }
        // A signed number in a list is a literal, and no computation.
        let entry = |entry: &Syntax| match entry.node() {
            Node::Prefix(Op::Negate, size) if let Some(Object::Number(size)) = size.as_leaf() => {
                Ok(size.negated().into())
            }
            _ => self.value(entry),
        };
        let values: Vec<Object> = entries.iter().map(entry).collect::<Result<_>>()?;
        if bracket == Bracket::CLOSED && values.iter().any(|it| matches!(it, Object::Quantity(_))) {
            return self.call_word(Op::Range.word(), values);
        }
        self.without_equal_measures(Object::bracketed(bracket, values, self.angle())?)
    }

    fn infix(&mut self, tree: &Syntax, op: Op, left: &Syntax, right: &Syntax) -> Result<Object> {
        match op {
            Op::MapsTo => Lambda::new(&self.with_answer(&self.close_over(tree)?)?)
                .map(Object::Function)
                .ok_or_else(|| {
                    Error::sentence("`|->` needs a name or a tuple of names on its left")
                }),
            Op::Cast => {
                let (value, set) = (self.value(left)?, self.value(right)?);
                self.cast(&value, set, self.close_over(right)?)
            }
            Op::Then => self.value(left).and_then(|condition| self.choose(condition, right)),
            Op::Where => self.with_definition(left, right),
            Op::Colon | Op::Else | Op::Is => {
                Err(Error::sentence(format!("this `{}` belongs to nothing", op.ascii())))
            }
            Op::Proves | Op::Derives => self.held(tree),
            Op::And | Op::Or | Op::Implies => self.connective(tree, op),
            _ if op.is_assignment() => {
                let mut value = self.value(right)?;
                if op != Op::Assign {
                    let old = self.value(left)?;
                    value = self.call_word(op.word(), vec![old, value])?;
                }
                for (name, part) in self.bindings(left, value.clone(), op)? {
                    self.assign(name, part);
                }
                Ok(value)
            }
            _ if let Some(sides) = tree.compared_sides() => match self.compared(&sides) {
                Err(error) if error.is_undefined() => Ok(Truth::Undefined.into()),
                verdict => verdict,
            },
            _ => match self.operands(tree, op) {
                // A comparison with an undefined side is undefined, and no error.
                Err(error) if op.is_comparison() && error.is_undefined() => {
                    Ok(Truth::Undefined.into())
                }
                operands => self.fold(operands?),
            },
        }
    }

    /// The values of a run such as `a + b - c`, each with the operator before it.
    fn operands(&mut self, tree: &Syntax, top: Op) -> Result<Vec<(Op, Object)>> {
        let (first, rest) = tree.run();
        [(top, first)]
            .into_iter()
            .chain(rest)
            .map(|(op, operand)| Ok((op, self.value(operand)?)))
            .collect()
    }

    pub(super) fn fold(&mut self, mut operands: Vec<(Op, Object)>) -> Result<Object> {
        let is_bulky = operands.len() > STEPWISE_OPERANDS
            && !self.modes.keeps_typed
            && !self.scope.keeps_domain
            && operands.iter().all(|(op, operand)| {
                operand.is_scalar() && matches!(op, Op::Plus | Op::Minus | Op::Times | Op::Divide)
            })
            && operands.iter().any(|(_, operand)| operand.as_formula().is_some());
        if is_bulky {
            let last = operands.split_off(operands.len() - 1);
            let is_sum = matches!(last[0].0, Op::Plus | Op::Minus);
            let part = |(place, (op, operand)): (usize, &(Op, Object))| {
                let expr = operand.expr(self.angle())?.unwrap_or_else(Expr::zero);
                match op {
                    Op::Minus if place > 0 => expr.negated(),
                    Op::Divide if place > 0 => expr.recip(),
                    _ => Ok(expr),
                }
            };
            let parts = operands.iter().enumerate().map(part).collect::<math::Result<Vec<_>>>()?;
            let most = if is_sum { Expr::sum(parts)? } else { Expr::product(parts)? };
            let most =
                self.settle(most, operands.iter().any(|(_, operand)| operand.has_decimal()))?;
            operands = [vec![(last[0].0, most)], last].concat();
        }
        let mut operands = operands.into_iter();
        let first = operands.next().map_or_else(|| 0i64.into(), |(_, first)| first);
        operands.try_fold(first, |left, (op, right)| self.operate(op, vec![left, right]))
    }

    /// Stops as soon as the left side decides, so that it can guard the right.
    fn connective(&mut self, tree: &Syntax, op: Op) -> Result<Object> {
        let (first, rest) = tree.run();
        let mut value = self.value(first)?;
        for (_, operand) in rest {
            value = match (op, &value) {
                (Op::And, Object::Truth(Truth::False)) | (Op::Or, Object::Truth(Truth::True)) => {
                    break;
                }
                (Op::Implies, Object::Truth(Truth::False)) => return Ok(true.into()),
                _ => {
                    let right = self.value(operand)?;
                    self.call_word(op.word(), vec![value, right])?
                }
            };
        }
        Ok(value)
    }

    /// Whether a condition holds: a truth value, or a number that counts as true unless it is zero.
    pub fn holds(&self, condition: &Object) -> Result<Option<bool>> {
        let condition = condition.untagged();
        match (condition, condition.expr(self.angle())?) {
            (Object::Truth(Truth::Undefined), _) => {
                Err(math::Error::undefined("the condition").into())
            }
            (Object::Truth(truth), _) => Ok(Some(*truth == Truth::True)),
            (_, Some(expr)) if expr.is_constant() => match expr.equals(&Expr::zero())?.known() {
                Some(is_zero) => Ok(Some(!is_zero)),
                None => Err(math::Error::undecided("whether the condition is zero").into()),
            },
            (Object::Formula(_), _) => Ok(None),
            _ => Err(Error::sentence(format!(
                "a condition needs a truth value or a number, but got {}",
                self.describe(condition)
            ))),
        }
    }

    pub(super) fn choose(&mut self, condition: Object, branches: &Syntax) -> Result<Object> {
        match (self.holds(&condition)?, branches.operands(Op::Else)) {
            (Some(holds), Some((then, otherwise))) => {
                self.value(if holds { then } else { otherwise })
            }
            _ => {
                let worked_out =
                    if self.is_in_binder() { self.open_branches(branches)? } else { None };
                let branches = worked_out.map_or_else(|| self.close_over(branches), Ok)?;
                Ok(Object::quoted(Tree::infix(Op::Then, self.tree(&condition), branches))?)
            }
        }
    }

    /// Both branches of an undecided choice, for a binder to work on; `None` if they recur, act or fail.
    fn open_branches(&mut self, branches: &Syntax) -> Result<Option<Syntax>> {
        let Some((then, otherwise)) = branches.operands(Op::Else) else { return Ok(None) };
        if self.scope.open_choices.contains(branches) {
            return Err(Error::new("a recursion has no end on a symbol"));
        }
        if branches.walk().filter_map(Tree::op).any(Op::is_assignment) {
            return Ok(None);
        }
        self.scope.open_choices.push(branches.clone());
        let was_preview = std::mem::replace(&mut self.is_preview, true);
        let values = self.values(&[then.clone(), otherwise.clone()]);
        self.is_preview = was_preview;
        self.scope.open_choices.pop();
        match values {
            Ok(values) => {
                Ok(Some(Tree::infix(Op::Else, self.tree(&values[0]), self.tree(&values[1]))))
            }
            Err(error) if error.can_be_caught() && self.scope.open_choices.is_empty() => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// `body where x is v`. The definition also reaches into the formulas that names in the body hold.
    fn with_definition(&mut self, body: &Syntax, definition: &Syntax) -> Result<Object> {
        let (pattern, value) = definition
            .operands(Op::Is)
            .ok_or_else(|| Error::sentence("`where` needs a name, `is` and a value"))?;
        let value = self.value(value)?;
        let bindings = self.bindings(pattern, value, Op::Is)?;
        let is_bound = |name: &Name| bindings.iter().any(|(bound, _)| bound == name);
        let named = body.free_names();
        let formula_in = |name: Name| {
            let value = self
                .value_of(name)
                .or_else(|| self.stack.objects().last().filter(|_| name.spells("ans")))?;
            let tree = value.as_formula()?.tree(self.angle());
            // An argument keeps its own symbol, unless the body has no other use for the definition.
            let is_reached =
                |own: &Name| is_bound(own) && (self.local(name).is_none() || !named.contains(own));
            tree.free_names().iter().any(is_reached).then_some((name, tree))
        };
        let formulas: Vec<_> =
            named.iter().copied().filter(|name| !is_bound(name)).filter_map(formula_in).collect();
        for expr in
            formulas.iter().filter_map(|(name, _)| self.value_of(*name)?.as_formula()?.as_normal())
        {
            self.warn_of_complex_values(expr, &|name| {
                Some(bindings.iter().find(|own| own.0 == name)?.1.clone())
            })?;
        }
        let body =
            if formulas.is_empty() { body.clone() } else { body.substitute_arguments(&formulas)? };
        self.with_locals(bindings, |machine| machine.value(&body))
    }

    /// Matches a name, or a tuple of names, with a value.
    pub(super) fn bindings(
        &self,
        pattern: &Syntax,
        value: Object,
        op: Op,
    ) -> Result<Vec<(Name, Object)>> {
        match (pattern.node(), value.untagged().entries()) {
            (Node::Name(name), _) => Ok(vec![(*name, value)]),
            (Node::List(Bracket::Tuple, patterns), Some(values))
                if patterns.len() == values.len() =>
            {
                let parts = patterns
                    .iter()
                    .zip(values)
                    .map(|(pattern, value)| self.bindings(pattern, value.clone(), op));
                Ok(parts.collect::<Result<Vec<_>>>()?.concat())
            }
            (Node::List(Bracket::Tuple, patterns), _) => Err(Error::sentence(format!(
                "`{}` needs {} values here, but got {}",
                op.ascii(),
                patterns.len(),
                self.describe(&value)
            ))),
            _ => Err(Error::sentence(format!(
                "`{}` needs a name or a tuple of names on its left",
                op.ascii()
            ))),
        }
    }
}

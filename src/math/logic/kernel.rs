//! The kernel: the only code that can make a `Theorem`. Every other rule, and the prover, must come through here.

use super::Connective::{And, Iff, Implies, Or, Xor};
use super::Quantifier::{Exists, ForAll};
use super::arithmetic::is_identity;
use super::primitive::{Objection, Primitive, found, needs, same};
use super::{Certificate, Formula, Sequent, Shape, Term, hoare, induction};
use crate::math::Name;

/// A sequent that holds wherever the premises that it was made from hold.
#[derive(Clone, Debug)]
pub struct Theorem(Sequent, Standing);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    /// It holds whatever values terms have outside their domains, as the rules need.
    Classical,
    /// It holds only where its assumptions are defined, so nothing may be built on it.
    Final,
}

impl Theorem {
    pub fn sequent(&self) -> &Sequent {
        &self.0
    }

    pub fn premise(sequent: Sequent) -> Self {
        Self(sequent, Standing::Classical)
    }

    /// Makes `sequent` a theorem, if `rule` gives it from those.
    pub fn by(
        rule: Primitive,
        from: &[&Self],
        sequent: Sequent,
        certificate: Option<&Certificate>,
    ) -> Result<Self, Objection> {
        if let Some(last) = from.iter().find(|used| used.1 == Standing::Final) {
            return Err(Objection::Needs(
                "lines that are not by DEF, which ends a proof",
                last.0.claim.clone(),
            ));
        }
        let (from, claim): (Vec<&Sequent>, _) =
            (from.iter().map(|theorem| &theorem.0).collect(), &sequent.claim);
        match (rule, from.as_slice()) {
            // Propositional logic. A rule that may drop an assumption checks those itself, and
            // returns.
            (Primitive::Premise, []) => {}
            (Primitive::Assumption, []) => {
                needs(sequent.assumes(claim), "a conclusion that is one of the assumptions", claim)?
            }
            (Primitive::Conjunction, [m, n]) => same(&And.join(&m.claim, &n.claim), claim)?,
            (Primitive::Left | Primitive::Right, [m]) => {
                let (left, right) =
                    found(m.claim.sides(And), "a line with a conjunction", &m.claim)?;
                same(if rule == Primitive::Left { left } else { right }, claim)?
            }
            (Primitive::Cases, [m, n]) => {
                return cases(m, n, &sequent).map(|()| Self::premise(sequent));
            }
            (Primitive::Contradiction, [m, n]) => same(&!&m.claim, &n.claim)?,
            (Primitive::Definition, [m]) => {
                return definition(m, &sequent).map(|()| Self::premise(sequent));
            }
            // Quantifiers and equality.
            (Primitive::Generalisation, [m]) => generalisation(m, claim)?,
            (Primitive::Instance, [m]) => {
                let (_, body) = found(m.claim.body(ForAll), "a line with `forall`", &m.claim)?;
                let wanted = "that statement with one term for its variable, and nothing captured";
                found(body.term_in(claim), wanted, claim)?;
            }
            (Primitive::Reflexivity, []) => needs(
                claim.as_equation().is_some_and(|(s, t)| s == t),
                "an equation with two equal sides",
                claim,
            )?,
            (Primitive::Substitution, [m, n]) => {
                found(
                    m.claim.as_equation().or(n.claim.as_equation()),
                    "a line with an equation",
                    &m.claim,
                )?;
                let fits =
                    rewrites(&m.claim, &n.claim, claim) || rewrites(&n.claim, &m.claim, claim);
                needs(
                    fits,
                    "the other line with one side of the equation put for the other side",
                    claim,
                )?
            }
            // Numbers.
            (Primitive::Ring, []) => needs(
                claim.as_equation().is_some_and(|(s, t)| is_identity(s, t) == Ok(true)),
                "an equation whose sides are the same polynomial",
                claim,
            )?,
            (Primitive::Arithmetic, lemmas) => {
                let denial =
                    sequent.denied_with(&lemmas.iter().map(|it| &it.claim).collect::<Vec<_>>());
                let fits =
                    certificate.is_some_and(|certificate| certificate.refute(&denial).is_ok());
                needs(fits, "a claim that a certificate shows to follow by arithmetic", claim)?
            }
            (Primitive::Induction, [m, n]) => {
                return induction::check(m, n, &sequent).map(|()| Self::premise(sequent));
            }
            // The last line of a proof takes on the conditions under which its terms have values.
            (Primitive::Defined, [m]) => {
                same(&m.claim, claim).and(keeps(
                    m,
                    None,
                    &Sequent::new(&sequent.with_domains(), claim),
                ))?;
                return Ok(Self(sequent, Standing::Final));
            }
            // Hoare's rules.
            (
                Primitive::Assign
                | Primitive::Assert
                | Primitive::Call
                | Primitive::Sequence
                | Primitive::Choice
                | Primitive::Loop
                | Primitive::Consequence
                | Primitive::Program,
                lines,
            ) => return hoare::check(rule, lines, claim).map(|()| Self::premise(sequent)),
            _ => return Err(Objection::Count),
        }
        // The conclusion must keep the assumptions of every line that it uses.
        from.iter().try_for_each(|used| keeps(used, None, &sequent))?;
        Ok(Self::premise(sequent))
    }
}

/// The conclusion has all the assumptions of a line that it uses, but for one that is discharged.
pub(super) fn keeps(
    used: &Sequent,
    discharged: Option<&Formula>,
    conclusion: &Sequent,
) -> Result<(), Objection> {
    let is_dropped =
        |formula: &&Formula| Some(*formula) != discharged && !conclusion.assumes(formula);
    used.assumptions()
        .iter()
        .find(is_dropped)
        .map_or(Ok(()), |formula| Err(Objection::Dropped(formula.clone())))
}

pub(super) fn arbitrary<'a>(
    name: Name,
    mut formulas: impl Iterator<Item = &'a Formula>,
) -> Result<(), Objection> {
    formulas
        .find(|formula| formula.has_free(name))
        .map_or(Ok(()), |it| Err(Objection::NotArbitrary(name, it.clone())))
}

fn cases(m: &Sequent, n: &Sequent, conclusion: &Sequent) -> Result<(), Objection> {
    same(&m.claim, &n.claim)?;
    same(&m.claim, &conclusion.claim)?;
    let mut outcome = Err(Objection::Lacks(
        "an assumption of the first line whose negation the second line assumes",
    ));
    for case in m.assumptions().iter().filter(|case| n.assumes(&!*case)) {
        outcome = outcome
            .or_else(|_| keeps(m, Some(case), conclusion).and(keeps(n, Some(&!case), conclusion)));
    }
    outcome
}

fn generalisation(m: &Sequent, claim: &Formula) -> Result<(), Objection> {
    let (_, body) = found(claim.body(ForAll), "a conclusion with `forall`", claim)?;
    match body.term_in(&m.claim) {
        Some(None) => Ok(()),
        Some(Some(Term::Free(name))) => arbitrary(name, m.assumptions().iter().chain([claim])),
        _ => Err(Objection::Needs(
            "the line that it uses, with `forall` over one of its variables",
            claim.clone(),
        )),
    }
}

/// Whether `after` is `before` with one side of the equation put for the other, in any number of places.
fn rewrites(equation: &Formula, before: &Formula, after: &Formula) -> bool {
    fn fit(sides: (&Term, &Term), a: &Term, b: &Term) -> bool {
        a == b
            || (a, b) == sides
            || (b, a) == sides
            || a.zip(b).is_some_and(|mut pairs| pairs.all(|(a, b)| fit(sides, a, b)))
    }
    equation
        .as_equation()
        .is_some_and(|sides| before.aligns(after, 0, &mut |a, b, _| fit(sides, a, b)))
}

fn definition(m: &Sequent, conclusion: &Sequent) -> Result<(), Objection> {
    let wanted = "the same statement with definitions folded or unfolded";
    needs(are_synonyms(&m.claim, &conclusion.claim), wanted, &conclusion.claim)?;
    let is_kept = |old: &Formula| conclusion.assumptions().iter().any(|new| are_synonyms(old, new));
    m.assumptions()
        .iter()
        .find(|old| !is_kept(old))
        .map_or(Ok(()), |old| Err(Objection::Dropped(old.clone())))
}

/// What the top of a formula is defined as, unless it is `not`, `&`, `forall` or a relation.
pub(super) fn unfolded(formula: &Formula) -> Option<Formula> {
    Some(match formula.shape() {
        Shape::Binary(Or, a, b) => !&And.join(&!a, &!b),
        Shape::Binary(Implies, a, b) => !&And.join(a, &!b),
        Shape::Binary(Iff, a, b) => And.join(&Implies.join(a, b), &Implies.join(b, a)),
        Shape::Binary(Xor, a, b) => !&Iff.join(a, b),
        Shape::Quantified(Exists, label, body) => !&ForAll.over(label.0, !body),
        Shape::Constant(true) => {
            ForAll.over("x".into(), Formula::equation(&Term::Bound(0), &Term::Bound(0)))
        }
        Shape::Constant(false) => !&Formula::constant(true),
        _ => return None,
    })
}

/// Whether both unfold to the same formula. Only what differs is unfolded, since each `<=>` doubles its sides.
fn are_synonyms(a: &Formula, b: &Formula) -> bool {
    match (a.shape(), b.shape()) {
        _ if a == b => true,
        (Shape::Not(a), Shape::Not(b)) => are_synonyms(a, b),
        (Shape::Binary(c, a, b), Shape::Binary(d, x, y)) if c == d => {
            are_synonyms(a, x) && are_synonyms(b, y)
        }
        (Shape::Quantified(p, _, a), Shape::Quantified(q, _, b)) if p == q => are_synonyms(a, b),
        _ => match (unfolded(a), unfolded(b)) {
            (None, None) => false,
            (x, y) => are_synonyms(x.as_ref().unwrap_or(a), y.as_ref().unwrap_or(b)),
        },
    }
}

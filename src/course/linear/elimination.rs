//! Elimination, one elementary row operation a step.

use super::*;
use crate::math::expr::Node as Shape;
use crate::object::Matrix;

struct Elimination {
    rows: Rows,
    /// The columns of the pivots, from the first row down.
    pivots: Vec<usize>,
    /// Present if the steps are kept.
    chain: Option<Chain>,
}

fn as_object(rows: &Rows) -> Result<Object> {
    Ok(Matrix::new(rows[0].len(), rows.iter().flatten().cloned().map(Object::from))?.into())
}

impl Elimination {
    /// Only a constant or a rational function is told from zero by its reduced form.
    fn shown(rows: Rows, bar: Option<usize>) -> Result<Self> {
        let is_varying_call = |it: &Expr| {
            !it.is_constant()
                && (it.split_power().1.as_integer().is_none()
                    || matches!(it.node(), Shape::Call(..))
                    || it.is_held())
        };
        need(!rows.iter().flatten().any(|entry| entry.any(&is_varying_call)))?;
        let chain = Chain { start: as_object(&rows)?, links: Vec::new(), bar };
        Ok(Self { rows, pivots: Vec::new(), chain: Some(chain) })
    }

    fn note(&mut self, rule: &dyn Fn() -> String) -> Result<()> {
        if let Some(chain) = &mut self.chain {
            let (rule, line) = (rule().into(), as_object(&self.rows)?);
            chain.links.push(Link { joint: Joint::Becomes, rule, line, working: Vec::new() });
        }
        Ok(budget::poll()?)
    }

    fn name(row: usize) -> Syntax {
        Tree::name(format!("R{}", row + 1).as_str())
    }

    /// Subtracts the multiple of the pivot's row that makes an entry 0.
    fn clear(&mut self, row: usize, (own, column): (usize, usize)) -> Result<()> {
        let factor = self.rows[row][column].negated()?;
        if factor.is_zero() {
            return Ok(());
        }
        let added = |(a, b): (&Expr, &Expr)| a.plus(&b.times(&factor)?)?.reduced();
        self.rows[row] =
            self.rows[row].iter().zip(&self.rows[own]).map(added).collect::<Result<_>>()?;
        let name = Self::name(row);
        self.note(&|| {
            said!(
                "{name} <- {new}",
                name,
                new = sum(&[name.clone(), scaled(&factor, &Self::name(own))])
            )
        })
    }

    /// Down to leading ones with zeros below them, in the first `width` columns.
    /// A row that has a 1 there already saves fractions, but gives another echelon form.
    fn downwards(&mut self, width: usize, prefers_ones: bool) -> Result<()> {
        for column in 0..width {
            let row = self.pivots.len();
            let Some(found) = (row..self.rows.len()).find(|&it| !self.rows[it][column].is_zero())
            else {
                continue;
            };
            let with_one =
                (row..self.rows.len()).find(|&it| prefers_ones && self.rows[it][column].is_one());
            let is_constant = |it: &usize| {
                self.rows[*it][column].is_constant() && !self.rows[*it][column].is_zero()
            };
            let found = with_one
                .or((row..self.rows.len()).find(is_constant).filter(|_| prefers_ones))
                .unwrap_or(found);
            if found != row {
                self.rows.swap(row, found);
                self.note(&|| format!("swap R{} and R{}", row + 1, found + 1))?;
            }
            let pivot = self.rows[row][column].clone();
            if !pivot.is_one() {
                need(!pivot.is_proved_zero()?)?;
                self.rows[row] = self.rows[row]
                    .iter()
                    .map(|it| it.over(&pivot)?.reduced())
                    .collect::<Result<_>>()?;
                let name = Self::name(row);
                let new = if pivot == Expr::from(-1) {
                    opposite(&name)
                } else {
                    over(&name, &pivot.written())
                };
                let proviso = match pivot.is_constant() {
                    true => String::new(),
                    false => said!(", if {above} != 0", above = pivot.as_fraction()?.0),
                };
                self.note(&|| said!("{name} <- {new}", name, new) + &proviso)?;
            }
            (row + 1..self.rows.len()).try_for_each(|below| self.clear(below, (row, column)))?;
            self.pivots.push(column);
        }
        Ok(())
    }

    fn fully(&mut self, width: usize) -> Result<()> {
        self.downwards(width, true)?;
        for (row, column) in self.pivots.clone().into_iter().enumerate().rev() {
            (0..row).rev().try_for_each(|above| self.clear(above, (row, column)))?;
        }
        Ok(())
    }

    fn parts(&self) -> Vec<Part> {
        self.chain.clone().map(Part::Chain).into_iter().collect()
    }

    /// The reduced rows as equations, each solved for the unknown of its pivot.
    /// Without names, they are x1, x2 and so on.
    fn solved(&self, width: usize, names: &[Name]) -> Result<String> {
        let unknown = |column: usize| {
            Tree::name(
                names
                    .get(column)
                    .copied()
                    .unwrap_or_else(|| Name::new(&format!("x{}", column + 1))),
            )
        };
        let free: Vec<usize> = (0..width).filter(|column| !self.pivots.contains(column)).collect();
        let mut equations = Vec::new();
        for (row, &column) in self.rows.iter().zip(&self.pivots) {
            let mut right: Vec<Syntax> = row
                .get(width)
                .filter(|it| !it.is_zero())
                .map(Written::written)
                .into_iter()
                .collect();
            for &other in free.iter().filter(|&&it| !row[it].is_zero()) {
                right.push(scaled(&row[other].negated()?, &unknown(other)));
            }
            equations.push(said!("{left} = {right}", left = unknown(column), right = sum(&right)));
        }
        let names = listed(free.iter().map(|&column| shown(&unknown(column))).collect());
        Ok(match (equations.is_empty(), free.len()) {
            (true, _) => "The rows ask nothing, so every unknown is free.".into(),
            (_, 0) => format!("The rows say that {}.", listed(equations)),
            (_, count) => format!(
                "The rows say that {}, where {names} {} free.",
                listed(equations),
                if count == 1 { "is" } else { "are" }
            ),
        })
    }
}

/// The reduced row echelon form.
pub fn reduced(rows: Rows) -> Result<Rows> {
    let width = rows.first().map_or(0, Vec::len);
    let mut elimination = Elimination { rows, pivots: Vec::new(), chain: None };
    elimination.fully(width).map(|()| elimination.rows)
}

fn confirm(found: &[Expr], answer: &Syntax) -> Result<()> {
    let given = meaning::entries(answer)?;
    need(given.len() == found.len())?;
    found.iter().zip(&given).try_for_each(|(a, b)| need(same(a, b)?))
}

pub fn echelon(rows: &Rows, is_reduced: bool, answer: &Syntax) -> Lesson {
    let mut own = Elimination::shown(rows.clone(), None)?;
    if is_reduced { own.fully(rows[0].len()) } else { own.downwards(rows[0].len(), false) }?;
    confirm(&own.rows.concat(), answer)?;
    // The last step must show the answer, and a fraction of symbols has many forms.
    let mut ends = own.rows.concat().into_iter().zip(meaning::entries(answer)?);
    need(ends.all(|(found, given)| found == given || given.is_constant()))?;
    let aim = match is_reduced {
        true => {
            "Make a leading 1 in each row with zeros below it, and then clear the entries above each leading 1."
        }
        false => "Make a leading 1 in each row, with zeros below it.",
    };
    Ok([vec![sentence(aim)], own.parts()].concat())
}

pub fn rank(rows: &Rows, answer: &Syntax) -> Lesson {
    let mut own = Elimination::shown(rows.clone(), None)?;
    own.downwards(rows[0].len(), true)?;
    confirm(&[(own.pivots.len() as i64).into()], answer)?;
    let end = said!(
        "Row operations keep the rank. It is the number of rows in this echelon form that are not zero: {answer}.",
        answer
    );
    Ok([own.parts(), vec![sentence(end)]].concat())
}

pub fn inverse(rows: &Rows, answer: &Syntax) -> Lesson {
    let size = rows.len();
    let beside = |(j, row): (usize, &Vec<Expr>)| {
        row.iter().cloned().chain((0..size).map(|k| i64::from(j == k).into())).collect()
    };
    let mut own = Elimination::shown(rows.iter().enumerate().map(beside).collect(), Some(size))?;
    own.fully(size)?;
    confirm(&own.rows.iter().flat_map(|row| row[size..].to_vec()).collect::<Vec<_>>(), answer)?;
    let aim = sentence(
        "Put the identity beside the matrix, and turn the left half into the identity by row operations.",
    );
    Ok([
        vec![aim],
        own.parts(),
        vec![sentence("The right half is now the inverse:"), Part::Picture(object(answer))],
    ]
    .concat())
}

pub fn system(rows: &Rows, right: &[Expr], answer: &Syntax) -> Lesson {
    let width = rows[0].len();
    need(rows.len() == right.len())?;
    let augmented =
        rows.iter().zip(right).map(|(row, b)| [&row[..], std::slice::from_ref(b)].concat());
    let mut own = Elimination::shown(augmented.collect(), Some(width))?;
    own.fully(width)?;
    let is_solvable = own.rows[own.pivots.len()..].iter().all(|row| row[width].is_zero());
    let end = match is_solvable {
        true => own.solved(width, &[])?,
        false => "A row says that 0 equals a number that is not 0, so there is no solution.".into(),
    };
    match answer.node() {
        Node::List(Bracket::Square, _) => confirm(
            &own.rows.iter().take(width).map(|row| row[width].clone()).collect::<Vec<_>>(),
            answer,
        )?,
        _ => need(own.pivots.len() < width || !is_solvable)?,
    }
    Ok([
        vec![sentence("Reduce the augmented matrix by row operations.")],
        own.parts(),
        vec![sentence(end)],
    ]
    .concat())
}

/// A system with infinitely many solutions, from its augmented rows.
pub fn with_free_unknowns(rows: Rows, names: &[Name]) -> Lesson {
    let width = names.len();
    let mut own = Elimination::shown(rows, Some(width))?;
    own.fully(width)?;
    need(
        own.pivots.len() < width
            && own.rows[own.pivots.len()..].iter().all(|row| row[width].is_zero()),
    )?;
    let columns = listed(names.iter().map(Name::to_string).collect());
    let lead = format!(
        "Reduce the augmented matrix, whose columns are for {columns} and the right sides."
    );
    let end = own.solved(width, names)? + " So there are infinitely many solutions.";
    Ok([vec![sentence(lead)], own.parts(), vec![sentence(end)]].concat())
}

pub fn column_space(rows: &Rows, answer: &Syntax) -> Lesson {
    let mut own = Elimination::shown(rows.clone(), None)?;
    own.downwards(rows[0].len(), true)?;
    let chosen =
        own.pivots.iter().flat_map(|&column| rows.iter().map(move |row| row[column].clone()));
    confirm(&chosen.collect::<Vec<_>>(), answer)?;
    let places = listed(own.pivots.iter().map(|column| format!("column {}", column + 1)).collect());
    let end = format!(
        "The pivots are in {places}. Those columns of the first matrix are a basis: {}.",
        shown(answer)
    );
    Ok([own.parts(), vec![sentence(end)]].concat())
}

/// The reduction, and how the given basis follows from it.
pub fn null_space(rows: &Rows, basis: &[Vec<Expr>]) -> Lesson {
    let width = rows[0].len();
    let with_zero = rows.iter().map(|row| [&row[..], &[Expr::zero()]].concat());
    let mut own = Elimination::shown(with_zero.collect(), Some(width))?;
    own.fully(width)?;
    need(own.pivots.len() + basis.len() == width)?;
    let mut parts = [own.parts(), vec![sentence(own.solved(width, &[])?)]].concat();
    for vector in basis {
        rows.iter().try_for_each(|row| need(same(&value(&dot(row, vector)?)?, &Expr::zero())?))?;
        let free = (0..width).filter(|column| !own.pivots.contains(column));
        let choices =
            free.map(|column| format!("x{} = {}", column + 1, shown(&vector[column].written())));
        parts.push(sentence(format!(
            "Taking {} gives {}.",
            listed(choices.collect()),
            shown(&row_of(vector))
        )));
    }
    parts.extend(basis.is_empty().then(|| sentence("So only the zero vector is sent to zero.")));
    Ok(parts)
}

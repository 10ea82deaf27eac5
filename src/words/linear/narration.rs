//! The steps of linear algebra, in words.

use crate::machine::{Machine, Result, counted, listed};
use crate::math::expr::{Expr, Node};
use crate::math::matrix::{Matrix, Method, RowOperation, Scalar, Step};
use crate::math::{self, Name, Trace};
use crate::object::{Explanation, Object, Program};
use crate::render::{self, Style};

/// Past this many, steps are counted but not shown.
const MOST_STEPS: usize = 400;

/// Runs an algorithm, and tells `why` what it did.
pub fn narrated<T>(
    machine: &mut Machine,
    work: impl FnOnce(&mut Trace<Step>) -> math::Result<T>,
) -> Result<T> {
    let mut trace = machine.trace();
    let result = work(&mut trace)?;
    let steps = trace.into_steps();
    machine.explain(|m, why| {
        let mut narrator = Narrator { machine: m, why, picture: None };
        steps.iter().take(MOST_STEPS).try_for_each(|step| narrator.tell(step))?;
        if steps.len() > MOST_STEPS {
            why.say(format!(
                "It goes on like this for {} more.",
                counted(steps.len() - MOST_STEPS, "step")
            ));
        }
        let assumed = steps.iter().filter_map(|step| {
            if let Step::Assumed(scalar) = step { Some((scalar, "!=")) } else { None }
        });
        state_assumptions(m, why, assumed);
        why.witness = replay(&steps)?.or(why.witness.take());
        Ok(())
    })?;
    Ok(result)
}

/// Says which formulas were taken to stand in which relation to zero, each once.
pub fn state_assumptions<'a>(
    machine: &Machine,
    why: &mut Explanation,
    assumed: impl Iterator<Item = (&'a Scalar, &'a str)>,
) {
    let mut conditions: Vec<String> = Vec::new();
    for (scalar, relation) in assumed {
        let condition = format!("{} {relation} 0", machine.show(scalar.clone()));
        conditions.extend((!conditions.contains(&condition)).then_some(condition));
    }
    if !conditions.is_empty() {
        why.say(format!("This assumes that {}.", listed(conditions, "and")));
    }
}

struct Narrator<'a> {
    machine: &'a Machine,
    why: &'a mut Explanation,
    /// The matrix as the last row operation left it.
    picture: Option<Object>,
}

impl Narrator<'_> {
    fn tell(&mut self, step: &Step) -> Result<()> {
        let m = self.machine;
        let picture = |matrix: &Option<Matrix>| matrix.as_ref().map(Object::of_grid).transpose();
        let sentence: String = match step {
            Step::Assumed(_) => return Ok(()),
            // Steps that show a matrix or a vector before and after.
            Step::Row(operation, after) => {
                match (self.picture.take(), picture(after)?) {
                    (Some(before), Some(after)) => {
                        self.why.step(rule(m, operation), before, self.picture.insert(after).clone())
                    }
                    _ => self.why.say(rule(m, operation)),
                }
                return Ok(());
            }
            Step::Projected { column, onto, factor, before, after } => {
                let multiple = combination(m, [(factor.clone(), format!("u{}", onto + 1))]);
                let rule =
                    format!("Column {} loses its projection onto u{}, which is {multiple}", column + 1, onto + 1);
                self.why.step(rule, Object::of_scalars(before)?, Object::of_scalars(after)?);
                return Ok(());
            }
            Step::Dropped { column } => {
                format!("Nothing is left of column {}: it is dependent on those before it, and is dropped.", column + 1)
            }
            // Elimination and determinants.
            Step::Eliminating(method, start) => {
                self.picture = picture(start)?;
                match method {
                    Method::FractionFree => "The elimination is fraction-free: two rows are cross-multiplied, and dividing by an earlier pivot always comes out even.",
                    Method::Dividing => "Each step of the elimination subtracts a multiple of the pivot's row.",
                }
                .into()
            }
            Step::Minor { method, minor, scale } => {
                let source = match method {
                    Method::FractionFree => "Each pivot stands for a leading minor, and the last",
                    Method::Dividing => "The product of the pivots",
                };
                let undone = match scale.is_one() {
                    true => String::new(),
                    false => format!(
                        " Swapping rows and clearing denominators multiplied it by {}, which is divided out.",
                        m.show(scale.clone())
                    ),
                };
                format!("{source} is {}.{undone}", m.show(minor.clone()))
            }
            Step::Expanded(terms) => {
                let terms = terms.iter().map(|(entry, minor)| (entry.clone(), factor(m, minor)));
                format!(
                    "Expanding by minors along the first row needs no division, and gives {}.",
                    combination(m, terms)
                )
            }
            // Eigenvalues and eigenvectors.
            Step::Blocks(1) => "The eigenvalues are the roots of det(x*I - A).".into(),
            Step::Blocks(count) => format!(
                "With rows and columns reordered alike, the matrix is block triangular. The eigenvalues are the roots of det(x*I - B) for each of the {count} blocks B on its diagonal."
            ),
            Step::Characteristic(coefficients) => {
                let exprs = coefficients.iter().map(Scalar::to_expr).collect::<math::Result<Vec<_>>>()?;
                let x = Name::new("x").fresh(|name| exprs.iter().any(|expr| !expr.is_free_of(name)));
                let how = if exprs.iter().all(Expr::is_exact) {
                    "is solved exactly"
                } else {
                    "has each root enclosed in a disc of its own"
                };
                format!("The polynomial {} {how}.", m.show(Expr::polynomial(exprs, &Expr::symbol(x))?))
            }
            Step::Eigenspace { value, by_adjugate } => {
                let value = factor(m, value);
                match by_adjugate {
                    true => format!(
                        "The eigenvalue {value} is simple, so a column of the adjugate of {value}*I - A that is not zero is an eigenvector."
                    ),
                    false => format!("The eigenvectors for {value} are the null space of A - {value}*I."),
                }
            }
            Step::Berkowitz => {
                "Berkowitz's method builds det(x*I - A) from that of each leading square, without dividing.".into()
            }
            // The methods that work modulo primes.
            Step::Hessenberg => {
                "Modulo each prime, a similar matrix in Hessenberg form gives det(x*I - A) by a recurrence.".into()
            }
            Step::Lifted { digits } => format!(
                "The matrix is large, so it is eliminated once modulo a 60-bit prime p. Dixon's lifting gives {} of the solution in base p, which by Hadamard's bound fit only one set of fractions.",
                counted(*digits, "digit")
            ),
            Step::Divisor { digits } => format!(
                "The matrix is large, so one system with it is solved by p-adic lifting, to {}. The denominator of that solution divides the determinant, and only the cofactor is left to find.",
                counted(*digits, "digit")
            ),
            Step::Remaindered { primes, bits } => format!(
                "Hadamard's bound leaves at most {bits} bits open, so the images modulo {} of 60 bits decide them, by the Chinese remainder theorem.",
                counted(*primes, "prime")
            ),
            Step::Reconstructed { primes } => format!(
                "The matrix is large, so it is reduced modulo {} of 60 bits, and fractions are reconstructed from the images. They are short enough that agreeing modulo the primes proves them exact.",
                counted(*primes, "prime")
            ),
        };
        self.why.say(sentence);
        Ok(())
    }
}

/// A scalar as it is written in a product.
pub fn factor(machine: &Machine, scalar: &Scalar) -> String {
    let shown = machine.show(scalar.clone());
    let is_sum = match scalar {
        Scalar::Formula(expr) => matches!(expr.node(), Node::Sum(_)),
        _ => scalar
            .as_number()
            .is_some_and(|number| !number.is_real() && !number.parts().0.is_zero()),
    };
    if is_sum || shown.starts_with('-') || shown.contains('/') {
        format!("({shown})")
    } else {
        shown
    }
}

/// "2*R1 - R2", from weights and what they multiply.
pub fn combination(machine: &Machine, terms: impl IntoIterator<Item = (Scalar, String)>) -> String {
    let mut text = String::new();
    for (weight, name) in terms.into_iter().filter(|(weight, _)| !weight.is_zero()) {
        let opposite = weight.negated().ok().filter(|_| weight.looks_negative());
        text += match (text.is_empty(), opposite.is_some()) {
            (true, is_negative) => &"-"[..usize::from(is_negative)],
            (false, true) => " - ",
            (false, false) => " + ",
        };
        let size = opposite.unwrap_or(weight);
        text += &if size.is_one() { name } else { format!("{}*{name}", factor(machine, &size)) };
    }
    if text.is_empty() { "0".into() } else { text }
}

fn row_name(row: usize) -> String {
    format!("R{}", row + 1)
}

/// "R2 <- R2 - 3*R1".
pub fn rule(machine: &Machine, operation: &RowOperation) -> String {
    match operation {
        RowOperation::Swap(first, second) => {
            format!("{} <-> {}", row_name(*first), row_name(*second))
        }
        RowOperation::Scale { row, factor } => {
            format!(
                "{} <- {}",
                row_name(*row),
                combination(machine, [(factor.clone(), row_name(*row))])
            )
        }
        RowOperation::Combine { row, keep, add, source, divisor } => {
            let sum = combination(
                machine,
                [(keep.clone(), row_name(*row)), (add.clone(), row_name(*source))],
            );
            let divisor = match factor(machine, divisor) {
                _ if divisor.is_one() => return format!("{} <- {sum}", row_name(*row)),
                product if product.contains('*') && !product.starts_with('(') => {
                    format!("({product})")
                }
                single => single,
            };
            format!("{} <- ({sum})/{divisor}", row_name(*row))
        }
    }
}

/// The row operations as a program that does them again, if they are exact.
fn replay(steps: &[Step]) -> Result<Option<Object>> {
    let literal =
        |scalar: &Scalar| render::plain(&scalar.without_decimals()?.into(), &Style::default());
    let scaling = |factor: &Scalar, row: usize| -> math::Result<Option<String>> {
        (!factor.is_one())
            .then(|| Ok(format!("{} {} scalerow", literal(factor)?, row + 1)))
            .transpose()
    };
    let mut commands = Vec::new();
    for step in steps {
        let Step::Row(operation, _) = step else { continue };
        match operation {
            RowOperation::Swap(first, second) => {
                commands.push(format!("{} {} swaprows", first + 1, second + 1))
            }
            RowOperation::Scale { row, factor } if factor.is_exact() => {
                commands.extend(scaling(factor, *row)?)
            }
            RowOperation::Combine { row, keep, add, source, divisor } if add.is_exact() => {
                commands.extend(scaling(keep, *row)?);
                commands.push(format!("{} {} {} addrow", literal(add)?, source + 1, row + 1));
                commands.extend(scaling(&Scalar::ONE.over(divisor)?, *row)?);
            }
            _ => return Ok(None),
        }
    }
    let is_one_run = steps.iter().filter(|step| matches!(step, Step::Eliminating(..))).count() == 1;
    Ok(is_one_run.then(|| Object::Program(Program::new(commands.join(" ").into()))))
}

/// "row 3 = -row 1 + 2*row 2", from weights that give zero and end in 1.
pub fn dependency(machine: &Machine, weights: &[Scalar]) -> Result<String> {
    const MOST_TERMS: usize = 12;
    let last = weights.iter().rposition(|weight| !weight.is_zero()).unwrap_or(0);
    if weights.iter().filter(|weight| !weight.is_zero()).count() > MOST_TERMS {
        return Ok(format!("row {} is a combination of the rows above it", last + 1));
    }
    let others = weights[..last].iter().map(Scalar::negated).collect::<math::Result<Vec<_>>>()?;
    Ok(format!("row {} = {}", last + 1, of_rows(machine, &others)))
}

/// "2*row 1 - row 2".
pub fn of_rows(machine: &Machine, weights: &[Scalar]) -> String {
    combination(machine, weights.iter().cloned().zip((1..).map(|number| format!("row {number}"))))
}

/// Tells `why` how the rows depend on each other, if they do. The first such weights become the witness on request.
pub fn tell_dependencies(machine: &mut Machine, matrix: &Matrix, is_witness: bool) -> Result<()> {
    const MOST_TOLD: usize = 6;
    machine.explain(|m, why| {
        let dependencies = match matrix.row_dependencies() {
            Err(math::Error::Undecided(_)) => Vec::new(),
            found => found?,
        };
        let Some(first) = dependencies.first() else { return Ok(()) };
        let mut told = dependencies
            .iter()
            .take(MOST_TOLD)
            .map(|weights| dependency(m, weights))
            .collect::<Result<Vec<_>>>()?;
        told.extend(
            (dependencies.len() > MOST_TOLD)
                .then(|| format!("{} more", dependencies.len() - MOST_TOLD)),
        );
        let singular = if matrix.height() == matrix.width() {
            "The matrix is singular, as its"
        } else {
            "The"
        };
        why.say(format!("{singular} rows are dependent: {}.", listed(told, "and")));
        if is_witness {
            why.certify(Object::of_scalars(first)?);
        }
        Ok(())
    })
}

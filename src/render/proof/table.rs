//! A proof as an aligned table.

use super::{bare, status};
use crate::math::Result;
use crate::math::logic::Verdict;
use crate::object::Syntax;
use crate::object::proof::Proof;
use crate::render::{Block, Ink, Style, layout};
use crate::syntax::Op;

struct Cells<'a> {
    written: &'a Syntax,
    number: String,
    assumptions: Vec<Block>,
    claim: Block,
    rule: String,
}

/// A block for each line, no wider than `width` where breaking the lines can help it. Turnstiles and rules line up.
pub fn table(proof: &Proof, width: usize, has_titles: bool, style: &Style) -> Result<Vec<Block>> {
    let codes = proof.rows().map(|row| row.rule.len()).max().unwrap_or(0);
    let mut cells = Vec::new();
    for (row, line) in proof.rows().zip(&proof.script().lines) {
        let Some((assumptions, claim)) = row.sequent.operands(Op::Proves) else { continue };
        let drawn = assumptions.entries().iter().map(|tree| layout::formula(tree, style));
        let (assumptions, written) = (drawn.collect::<Result<_>>()?, claim);
        let claim = layout::formula(written, style)?;
        let rule = if has_titles {
            format!("{:codes$}  {}", row.rule, line.rule.title())
        } else {
            row.rule
        };
        cells.push(Cells { written, number: row.number.to_string(), assumptions, claim, rule });
    }
    let most = |width: fn(&Cells) -> usize| cells.iter().map(width).max().unwrap_or(0);
    let (numbers, rules, turnstile) =
        (most(|it| it.number.len()), most(|it| it.rule.len()), style.pick(" ⊢ ", " |- "));
    let room = width.saturating_sub(numbers + rules + turnstile.chars().count() + 5).max(20);
    let assumed = most(|it| {
        it.assumptions.iter().map(|block| block.width() + 2).sum::<usize>().saturating_sub(2)
    });
    let right = most(|it| it.claim.width()).min(room.saturating_sub(assumed).max(room / 2));
    let left = assumed.min(room - right);
    let draw =
        |(Cells { written, number, assumptions, claim, rule }, verdict): (Cells, &Verdict)| {
            let (assumptions, claim) = (listed(assumptions, left), fitted(written, claim, right));
            let gap = Block::blank(right.saturating_sub(claim.width()) + 3);
            let rule = Block::text(&rule).inked(if *verdict == Verdict::Follows {
                Ink::Dim
            } else {
                Ink::Marked
            });
            let number = Block::text(&format!("{number:>numbers$}  ")).inked(Ink::Dim);
            Block::beside([number, assumptions, Block::text(turnstile), claim, gap, rule])
        };
    Ok(cells.into_iter().zip(proof.verdicts()?).map(draw).collect())
}

/// A claim that is too wide is written flat, and a triple with its three parts above each other.
fn fitted(claim: &Syntax, block: Block, width: usize) -> Block {
    let flat = |tree: &Syntax| bare(tree).unwrap_or_else(|_| "…".into());
    match claim.as_call() {
        _ if block.width() <= width => block,
        Some((name, [pre, command, post])) if name.spells("hoare") => {
            let rows =
                [format!("{{ {} }}", flat(pre)), flat(command), format!("{{ {} }}", flat(post))];
            Block::above(rows.map(|row| Block::paragraph(&row, width)))
        }
        _ if block.height() > 1 => Block::paragraph(&flat(claim), width),
        _ => wrapped(block, width),
    }
}

/// Breaks a formula that is too wide, if it is drawn on one row.
fn wrapped(block: Block, width: usize) -> Block {
    if block.width() > width && block.height() == 1 {
        Block::paragraph(&block.to_string(), width)
    } else {
        block
    }
}

/// Formulas parted by commas, flush right in rows of this width.
fn listed(blocks: Vec<Block>, width: usize) -> Block {
    let (count, mut rows) = (blocks.len(), Vec::<Block>::new());
    for (place, block) in blocks.into_iter().enumerate() {
        let block = wrapped(
            Block::beside([block, Block::text(if place + 1 < count { "," } else { "" })]),
            width,
        );
        match rows.pop_if(|row| {
            row.width() + 1 + block.width() <= width && row.height() == block.height()
        }) {
            Some(row) => rows.push(Block::beside([row, Block::blank(1), block])),
            None => rows.push(block),
        }
    }
    let flush = |row: Block| Block::beside([Block::blank(width.saturating_sub(row.width())), row]);
    if rows.is_empty() { Block::blank(width) } else { Block::above(rows.into_iter().map(flush)) }
}

pub fn picture(proof: &Proof, style: &Style) -> Result<Block> {
    let ((status, ink), width) = (status(proof)?, usize::from(style.room.0));
    Ok(Block::above(
        table(proof, width, false, style)?
            .into_iter()
            .chain([Block::paragraph(&status, width).inked(ink)]),
    ))
}

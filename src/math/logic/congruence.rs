//! Which terms are equal by a list of equations, and by which replacements (congruence closure).

use std::collections::VecDeque;

use petgraph::unionfind::UnionFind;

use rustc_hash::FxHashMap;

use super::model::Model;
use super::{Formula, Shape, Symbol, Term};
use crate::math::Ordered;

/// Relations with their values. The true equations among them are the ones that count.
pub type Literals = [(Formula, bool)];

/// How a literal that is false follows from true ones.
pub struct Clash {
    /// The true literal to begin from; else `origin` has two equal sides.
    pub start: Option<usize>,
    pub origin: Formula,
    /// Each equation that is used, with what it turns the formula into. The last is the false literal.
    pub rewrites: Vec<(usize, Formula)>,
    pub denied: usize,
}

pub struct Congruence<'a> {
    literals: &'a Literals,
    /// Each after its arguments, with their places.
    terms: Vec<(&'a Term, Vec<usize>)>,
    places: FxHashMap<&'a Term, usize>,
    classes: UnionFind<usize>,
    /// A forest of equal terms. A link has the equation that made it, or none if their arguments are equal.
    links: Vec<Vec<(usize, Option<usize>)>>,
}

impl<'a> Congruence<'a> {
    /// Sorts the terms of the literals, and `others`, into classes.
    pub fn new(literals: &'a Literals, others: impl IntoIterator<Item = &'a Term>) -> Self {
        let mut it = Self {
            literals,
            terms: Vec::new(),
            places: FxHashMap::default(),
            classes: UnionFind::new(0),
            links: Vec::new(),
        };
        for term in literals
            .iter()
            .flat_map(|(atom, _)| parts(atom).map_or(&[][..], |parts| parts.1))
            .chain(others)
        {
            it.enter(term);
        }
        (it.classes, it.links) = (UnionFind::new(it.terms.len()), vec![Vec::new(); it.terms.len()]);
        let mut has_grown = false;
        for (place, (atom, value)) in literals.iter().enumerate() {
            if let (Some((s, t)), true) = (atom.as_equation(), value) {
                has_grown |= it.merge(it.places[s], it.places[t], Some(place));
            }
        }
        while std::mem::take(&mut has_grown) {
            let mut seen = FxHashMap::default();
            for place in 0..it.terms.len() {
                if let (Term::Apply(symbol, _), arguments) = &it.terms[place] {
                    let classes: Vec<usize> =
                        arguments.iter().map(|&argument| it.classes.find(argument)).collect();
                    let twin = *seen.entry((symbol, classes)).or_insert(place);
                    has_grown |= it.merge(twin, place, None);
                }
            }
        }
        it
    }

    fn enter(&mut self, term: &'a Term) -> usize {
        if let Some(&place) = self.places.get(term) {
            return place;
        }
        let arguments = term.arguments().iter().map(|argument| self.enter(argument)).collect();
        self.places.insert(term, self.terms.len());
        self.terms.push((term, arguments));
        self.terms.len() - 1
    }

    fn merge(&mut self, a: usize, b: usize, equation: Option<usize>) -> bool {
        let is_new = self.classes.union(a, b);
        if is_new {
            self.links[a].push((b, equation));
            self.links[b].push((a, equation));
        }
        is_new
    }

    fn class(&self, term: &Term) -> usize {
        self.classes.find(self.places[term])
    }

    /// The replacements that turn `from` into `to`, which is in its class.
    fn path(&self, from: &Term, to: &Term) -> Vec<(usize, Term)> {
        let (mut at, end) = (self.places[from], self.places[to]);
        let (mut next, mut queue) = (FxHashMap::default(), VecDeque::from([end]));
        while let Some(place) = queue.pop_front().filter(|&place| place != at) {
            for &(neighbour, equation) in &self.links[place] {
                if neighbour != end && !next.contains_key(&neighbour) {
                    next.insert(neighbour, (place, equation));
                    queue.push_back(neighbour);
                }
            }
        }
        let mut path = Vec::new();
        while let Some(&(place, equation)) = next.get(&at) {
            match (equation, self.terms[at].0, self.terms[place].0) {
                (Some(equation), _, term) => path.push((equation, term.clone())),
                (None, Term::Apply(symbol, old), new) => {
                    let steps = self.paths(old, new.arguments()).into_iter();
                    path.extend(steps.map(|(equation, terms)| {
                        (equation, Term::Apply(symbol.clone(), terms.into()))
                    }));
                }
                (None, ..) => {}
            }
            at = place;
        }
        path
    }

    fn paths(&self, from: &[Term], to: &[Term]) -> Vec<(usize, Vec<Term>)> {
        let (mut current, mut steps) = (from.to_vec(), Vec::new());
        for (place, (old, new)) in from.iter().zip(to).enumerate() {
            for (equation, term) in self.path(old, new) {
                current[place] = term;
                steps.push((equation, current.clone()));
            }
        }
        steps
    }

    /// Each false literal that follows from the true ones.
    pub fn clashes(&self) -> impl Iterator<Item = Clash> {
        let key = |atom| {
            parts(atom)
                .map(|(symbol, terms)| (symbol, terms.iter().map(|it| self.class(it)).collect()))
        };
        let having = |wanted: bool| {
            self.literals.iter().enumerate().filter(move |(_, (_, value))| *value == wanted)
        };
        let affirmed: FxHashMap<Option<(&Symbol, Vec<usize>)>, usize> =
            having(true).map(|(place, (atom, _))| (key(atom), place)).collect();
        having(false).filter_map(move |(denied, (atom, _))| {
            let (start, origin) = match atom.as_equation() {
                Some((s, t)) => {
                    (self.class(s) == self.class(t)).then(|| (None, Formula::equation(s, s)))?
                }
                None => affirmed
                    .get(&key(atom))
                    .map(|&start| (Some(start), self.literals[start].0.clone()))?,
            };
            let ((symbol, from), (_, to)) = (parts(&origin)?, parts(atom)?);
            let rewritten = |(equation, terms): (_, Vec<Term>)| {
                (equation, Formula::new(Shape::Atom(symbol.clone(), terms.into())))
            };
            let rewrites = self.paths(from, to).into_iter().map(rewritten).collect();
            Some(Clash { start, origin, rewrites, denied })
        })
    }

    /// The model whose things are the classes, and for each thing its term of least `rank`. Thing 0 has the least.
    pub fn model(&self, rank: impl Fn(&Term) -> usize) -> (Model, Vec<&'a Term>) {
        let mut terms: Vec<&Term> = self.terms.iter().map(|(term, _)| *term).collect();
        terms.order_by_key(|term| rank(term));
        let (mut things, mut names) = (FxHashMap::default(), Vec::new());
        for &term in &terms {
            things.entry(self.class(term)).or_insert_with(|| {
                names.push(term);
                names.len() - 1
            });
        }
        let thing = |term: &Term| things[&self.class(term)];
        let key = |(symbol, terms): (&Symbol, &[Term])| {
            (symbol.clone(), terms.iter().map(thing).collect())
        };
        let mut model = Model { size: names.len(), ..Model::default() };
        for term in terms {
            match term {
                Term::Free(name) => model.variables.insert(*name, thing(term)),
                Term::Apply(symbol, arguments) => {
                    model.functions.insert(key((symbol, arguments)), thing(term))
                }
                Term::Bound(_) => None,
            };
        }
        model.relations = self
            .literals
            .iter()
            .filter(|(_, value)| *value)
            .filter_map(|(atom, _)| parts(atom))
            .map(key)
            .collect();
        (model, names)
    }
}

fn parts(atom: &Formula) -> Option<(&Symbol, &[Term])> {
    if let Shape::Atom(symbol, arguments) = atom.shape() { Some((symbol, arguments)) } else { None }
}

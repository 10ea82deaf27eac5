//! The built-in functions. All that is known of one stands in its `Record`.

mod airy;
mod angles;
mod arcs;
mod areas;
mod bessel;
mod bessel_spans;
mod beta;
mod by_ball;
mod circular;
mod complex;
mod curve;
mod elliptic;
mod erf;
mod estimates;
mod exponential;
mod gamma;
mod hyperbolic;
mod impulse;
mod incomplete_gamma;
mod integrals;
mod lambert;
mod orthogonal;
mod piecewise;
mod polylog;
mod quick;
mod record;
mod rounding;
mod tails;
#[cfg(test)]
mod tests;
mod zeta;

pub use bessel::elementary as elementary_bessel;
pub use estimates::stirling;
pub use exponential::exp as exact_exp;
pub use record::{
    Angles, Axis, Break, Course, Derivative, Estimate, Inner, Inverse, Notation, Parity, Plane,
    Record, Requirement,
};

use super::{ByForm, Condition, Expr, Node, Oracle, Signs};
use crate::math::number::incomplete::Side;
use crate::math::number::{ComplexBall, Enclosure, Forks};
use crate::math::{Error, Name, Result};

macro_rules! functions {
    ($($variant:ident $file:ident::$record:ident,)+) => {
        /// Points to a record.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Function {
            $($variant),+
        }

        impl Function {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub const fn record(self) -> &'static Record {
                match self {
                    $(Self::$variant => &$file::$record),+
                }
            }
        }
    };
}

// `sqrt` and `exp` are powers. Factors of a product print in this order.
functions! {
    Abs piecewise::ABS, Sign piecewise::SIGN, Floor rounding::FLOOR,
    Ceil rounding::CEIL, Round rounding::ROUND, Mod rounding::MOD,
    Min piecewise::MIN, Max piecewise::MAX,
    Re complex::RE, Im complex::IM, Conj complex::CONJ,
    Arg complex::ARG,
    Factorial gamma::FACTORIAL, Gamma gamma::GAMMA,
    Beta beta::BETA, BetaReg beta::SHARE, UpperGamma incomplete_gamma::UPPER,
    GammaP incomplete_gamma::LOWER_SHARE, GammaQ incomplete_gamma::UPPER_SHARE,
    Ln exponential::LN, Log exponential::LOG, Log2 exponential::LOG2,
    Sin circular::SIN, Cos circular::COS, Tan circular::TAN,
    Cot circular::COT, Sec circular::SEC, Csc circular::CSC,
    Asin arcs::ASIN, Acos arcs::ACOS, Atan arcs::ATAN,
    Acot arcs::ACOT, Asec arcs::ASEC, Acsc arcs::ACSC,
    Atan2 arcs::ATAN2,
    Sinh hyperbolic::SINH, Cosh hyperbolic::COSH, Tanh hyperbolic::TANH,
    Coth hyperbolic::COTH, Sech hyperbolic::SECH, Csch hyperbolic::CSCH,
    Asinh areas::ASINH, Acosh areas::ACOSH, Atanh areas::ATANH,
    Acoth areas::ACOTH, Asech areas::ASECH, Acsch areas::ACSCH,
    Erf erf::ERF, Erfc erf::ERFC, Erfi erf::ERFI, Erfinv erf::ERFINV,
    Si integrals::SI, Ci integrals::CI, Ei integrals::EI,
    FresnelS integrals::FRESNELS, FresnelC integrals::FRESNELC,
    Zeta zeta::ZETA, ZetaDerivative zeta::ZETADIFF, Stieltjes zeta::STIELTJES,
    Polylog polylog::POLYLOG,
    LambertW lambert::LAMBERTW, LambertLower lambert::LAMBERTLOWER,
    BesselJ bessel::BESSELJ, BesselY bessel::BESSELY,
    BesselI bessel::BESSELI, BesselK bessel::BESSELK,
    AiryAi airy::AIRYAI, AiryBi airy::AIRYBI,
    AiryAiPrime airy::AIRYAIPRIME, AiryBiPrime airy::AIRYBIPRIME,
    EllipticK elliptic::ELLIPTICK, EllipticE elliptic::ELLIPTICE,
    Legendre orthogonal::LEGENDRE, ChebyshevT orthogonal::CHEBYSHEVT,
    ChebyshevU orthogonal::CHEBYSHEVU, Hermite orthogonal::HERMITE, Laguerre orthogonal::LAGUERRE,
    Heaviside impulse::HEAVISIDE, Dirac impulse::DIRAC,
    Polygamma gamma::POLYGAMMA,
}

impl Function {
    pub const fn name(self) -> &'static str {
        self.record().name
    }

    /// The function with this name or alias.
    pub fn named(name: Name) -> Option<Self> {
        let is_named = |record: &Record| {
            name.spells(record.name) && (!record.is_call_only() || name.as_str() == record.name)
                || record.aliases.iter().any(|alias| name.spells(alias))
        };
        Self::ALL.iter().copied().find(|function| is_named(function.record()))
    }

    pub fn arity(self) -> usize {
        self.record().arity
    }

    pub fn takes_angle(self) -> bool {
        self.record().angles == Angles::Takes
    }

    pub fn gives_angle(self) -> bool {
        self.record().angles == Angles::Gives
    }

    /// The `g` with `self(g(x)) = x`.
    pub fn inverse(self) -> Option<Self> {
        if let Inverse::Is(inverse) = self.record().inverse { Some(inverse) } else { None }
    }

    /// The function that this one is the inverse of.
    pub fn inverted(self) -> Option<Self> {
        if let Inverse::Of(forward) = self.record().inverse { Some(forward) } else { None }
    }

    pub fn of(self, argument: &Expr) -> Result<Expr> {
        self.call(vec![argument.clone()])
    }

    /// The call in normal form: an exact value where one is known.
    pub fn call(self, arguments: Vec<Expr>) -> Result<Expr> {
        self.call_under(arguments, &ByForm)
    }

    pub fn call_under(self, arguments: Vec<Expr>, oracle: &dyn Oracle) -> Result<Expr> {
        if arguments.len() != self.arity() {
            return Err(Error::invalid(format!(
                "`{}` needs {} argument(s)",
                self.name(),
                self.arity()
            )));
        }
        if let [x] = arguments.as_slice()
            && let Some(value) = self.by_symmetry(x)?
        {
            return Ok(value);
        }
        match (self.record().exact)(self, &arguments, oracle)? {
            Some(value) => Ok(value),
            None if arguments.iter().any(|argument| argument.infinite_sign().is_some()) => {
                Err(self.pole("infinity"))
            }
            None => Expr::from_normal(Node::Call(self, arguments)),
        }
    }

    fn by_symmetry(self, x: &Expr) -> Result<Option<Expr>> {
        if let Some(inner) = self.inverse().and_then(|inverse| x.argument_of(inverse)) {
            return Ok(Some(inner.clone()));
        }
        match self.record().parity {
            Parity::Even if x.looks_negative() => self.of(&x.negated()?).map(Some),
            Parity::Odd if x.looks_negative() && x.terms().len() == 1 => {
                self.of(&x.negated()?)?.negated().map(Some)
            }
            _ => Ok(None),
        }
    }

    /// What real arguments must meet for the value to be real and defined.
    pub fn conditions(self, arguments: &[Expr]) -> Result<Vec<Condition>> {
        (self.record().domain)(arguments)?.iter().map(Requirement::condition).collect()
    }

    pub fn signs(self, arguments: &[Expr], oracle: &dyn Oracle) -> Signs {
        let record = self.record();
        // On the edge of the domain, as at a pole, there is no value to be wrong about.
        let holds = |Condition(value, relation): &Condition| {
            !relation.is_order() || oracle.is(value, relation.signs() | Signs::ZERO)
        };
        let is_real = || {
            arguments.iter().all(|argument| oracle.is(argument, Signs::REAL))
                && (record.plane == Plane::Meromorphic
                    || self.conditions(arguments).is_ok_and(|all| all.iter().all(holds)))
        };
        if record.plane == Plane::RealValued || is_real() {
            (record.signs)(arguments, oracle)
        } else {
            Signs::ANY
        }
    }

    pub fn is_whole(self, arguments: &[Expr], oracle: &dyn Oracle) -> bool {
        (self.record().is_whole)(arguments, oracle)
    }

    /// The call in simpler functions, equal on the real domain; `None` for a basic function.
    pub fn unfolded(self, arguments: &[Expr]) -> Result<Option<Expr>> {
        self.record().definition.map(|definition| definition(arguments)).transpose()
    }

    /// The same, unless a cut may part the two.
    pub fn unfolded_under(self, arguments: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
        let is_safe = self.record().plane == Plane::Meromorphic
            || matches!(self, Self::Log | Self::Log2)
            || self.signs(arguments, oracle).is_within(Signs::REAL)
                && !matches!(self, Self::Atan2 | Self::Acot);
        if is_safe { self.unfolded(arguments) } else { Ok(None) }
    }

    /// The name of the rule and the derivative, given those of the arguments.
    pub fn derivative(self, arguments: &[Expr], d: Inner) -> Result<Option<(&'static str, Expr)>> {
        match self.record().derivative {
            Derivative::Rule(rule) => rule(self, arguments, d),
            Derivative::Flat => {
                Ok(Some(("constant between its jumps, where there is no derivative", Expr::zero())))
            }
            Derivative::Slope(slope) => {
                let rule = if arguments[0].as_symbol().is_some() {
                    "standard derivative"
                } else {
                    "chain rule"
                };
                Ok(Some((rule, slope(&arguments[0])?.times(&d(&arguments[0])?)?)))
            }
        }
    }

    /// The call in simpler terms, about `count` of them, for when its last argument is near the place.
    pub fn estimate(
        self,
        arguments: &[Expr],
        place: &Expr,
        count: usize,
    ) -> Result<Option<Estimate>> {
        let Some(estimate) = self.record().estimate else { return Ok(None) };
        match self.record().parity {
            parity @ (Parity::Odd | Parity::Even) if place.looks_negative() => {
                let mirrored =
                    estimate(self, &[arguments[0].negated()?], &place.negated()?, count)?;
                let sign = Expr::from(if parity == Parity::Odd { -1 } else { 1 });
                mirrored.map(|estimate| estimate.times(&sign)).transpose()
            }
            _ => estimate(self, arguments, place, count),
        }
    }

    /// The function on balls. There must be as many as it takes.
    pub fn enclose(self, arguments: &[ComplexBall]) -> Result<ComplexBall> {
        (self.record().ball)(arguments)
    }

    /// Its values and slopes in floating point, if they are known.
    pub fn on_spans(self, arguments: &[Enclosure], forks: &mut Forks) -> Option<Enclosure> {
        match (self, arguments) {
            (Self::BetaReg, &[a, b, x]) => Some(tails::on_spans(a, Some(b), x, Side::Lower)),
            _ => Some((self.record().span?)(*arguments.first()?, *arguments.last()?, forks)),
        }
    }

    /// The error for a pole at `place`.
    fn pole(self, place: &str) -> Error {
        Error::undefined(format!("`{}` of {place}", self.name()))
    }
}

/// Euler's constant, as `-polygamma(0, 1)`.
pub fn euler_gamma() -> Result<Expr> {
    Function::Polygamma.call(vec![Expr::zero(), Expr::one()])?.negated()
}

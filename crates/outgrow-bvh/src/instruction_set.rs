//! The choice of vector instructions, made at run time.

use std::fmt;

#[cfg(target_arch = "aarch64")]
use fearless_simd::aarch64::Neon;
#[cfg(target_feature = "simd128")]
use fearless_simd::wasm32::WasmSimd128;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
use fearless_simd::x86::{Avx2, Avx512};

#[cfg(not(target_feature = "simd128"))]
use crate::scalar::Scalar;

/// Vector instructions that this processor has. The default is the widest.
///
/// It displays as `avx512`, `avx2`, `neon`, `simd128` or `scalar`.
#[derive(Clone, Copy)]
pub struct InstructionSet(pub(crate) Token);

/// A proof that the processor has the instructions, which makes the kernels safe to call.
#[derive(Clone, Copy)]
pub(crate) enum Token {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(Avx512),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
    /// WebAssembly has it or not when it is compiled, so the scalar kernels would be dead weight.
    #[cfg(target_feature = "simd128")]
    Simd128(WasmSimd128),
    #[cfg(not(target_feature = "simd128"))]
    Scalar(Scalar),
}

impl InstructionSet {
    /// Every instruction set that this processor has, widest first. The last is `scalar`, unless
    /// this is WebAssembly with SIMD.
    pub fn available() -> Vec<Self> {
        Self::detect().collect()
    }

    /// Whether these are vector instructions at all.
    pub fn has_vectors(self) -> bool {
        self.name() != "scalar"
    }

    fn detect() -> impl Iterator<Item = Self> {
        let tokens = [
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::new().as_avx512().map(Token::Avx512),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::new().as_avx2().map(Token::Avx2),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::new().as_neon().map(Token::Neon),
            #[cfg(target_feature = "simd128")]
            fearless_simd::Level::new()
                .as_wasm_simd128()
                .map(Token::Simd128),
            #[cfg(not(target_feature = "simd128"))]
            Some(Token::Scalar(Scalar)),
        ];
        tokens.into_iter().flatten().map(Self)
    }

    fn name(self) -> &'static str {
        match self.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Token::Avx512(_) => "avx512",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Token::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Token::Neon(_) => "neon",
            #[cfg(target_feature = "simd128")]
            Token::Simd128(_) => "simd128",
            #[cfg(not(target_feature = "simd128"))]
            Token::Scalar(_) => "scalar",
        }
    }
}

impl Default for InstructionSet {
    fn default() -> Self {
        Self::detect().next().expect("the last needs no detection")
    }
}

impl PartialEq for InstructionSet {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for InstructionSet {}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Evaluates `$kernel` with `$simd` bound to the token of `$set`, compiled for its instructions.
macro_rules! dispatch {
    ($set:expr, $simd:ident => $kernel:expr) => {
        match $set.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            $crate::instruction_set::Token::Avx512($simd) => vectorize!($simd, $kernel),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            $crate::instruction_set::Token::Avx2($simd) => vectorize!($simd, $kernel),
            #[cfg(target_arch = "aarch64")]
            $crate::instruction_set::Token::Neon($simd) => vectorize!($simd, $kernel),
            #[cfg(target_feature = "simd128")]
            $crate::instruction_set::Token::Simd128($simd) => vectorize!($simd, $kernel),
            #[cfg(not(target_feature = "simd128"))]
            $crate::instruction_set::Token::Scalar($simd) => vectorize!($simd, $kernel),
        }
    };
}

/// Compiles `$kernel`, and all that is inlined into it, for the instructions of the token `$simd`.
macro_rules! vectorize {
    ($simd:expr, $kernel:expr) => {
        $crate::vector::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $kernel,
        )
    };
}

pub(crate) use {dispatch, vectorize};

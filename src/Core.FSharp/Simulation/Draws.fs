namespace RadarClutter.Core

open System
open System.Numerics

/// Random numbers that depend on a seed and a stream number alone, on every platform: Steele, Lea and Flood's
/// SplitMix64. Each simulation makes its own, so none is shared.
[<Sealed>]
type internal Draws(seed: int64, stream: int64) =
    inherit Random(0)

    static let mix (value: uint64) : uint64 =
        let once = (value ^^^ (value >>> 30)) * 0xBF58476D1CE4E5B9UL
        let twice = (once ^^^ (once >>> 27)) * 0x94D049BB133111EBUL
        twice ^^^ (twice >>> 31)

    let mutable state = mix (mix (uint64 seed) + uint64 stream)

    /// Uniform, and strictly between 0 and 1.
    override _.NextDouble() : float =
        state <- state + 0x9E3779B97F4A7C15UL
        (float (int64 (mix state >>> 12)) + 0.5) / float (1L <<< 52)

    /// Circular Gaussian with unit power, by the polar method.
    member this.NextComplex() : Complex =
        let mutable point = Complex.Zero
        let mutable radius = 1.0

        while radius >= 1.0 do
            point <- Complex(2.0 * this.NextDouble() - 1.0, 2.0 * this.NextDouble() - 1.0)
            radius <- point.Real * point.Real + point.Imaginary * point.Imaginary

        point * sqrt (-log radius / radius)

namespace RadarClutter.Core.Paper

open System
open System.Numerics
open RadarClutter.Core

/// A unitary change of channels that parts a cell z into x = v†z, along a steering vector v of unit length, and the N − 1
/// coordinates y beside it. If v is persymmetric, a persymmetric covariance of z gives one of y.
///
/// It reflects v onto the centre of the channels: the middle one, or the difference of the middle two.
[<Sealed>]
type internal Blocking(steering: Complex[]) =
    let channels: int = steering.Length
    let middle: int = (channels - 1) / 2

    let centre (z: Complex[]) : Complex =
        if channels % 2 = 1 then
            z[middle]
        else
            (z[middle] - z[middle + 1]) * Complex(0.0, -sqrt 0.5)

    /// Of magnitude 1 if v is its own conjugate reversed, but for a phase.
    let mirror: Complex =
        Array.fold2 (fun sum x y -> sum + x * y) Complex.Zero steering (Array.rev steering)

    let isPersymmetric: bool = mirror.Magnitude > 1.0 - 1e-9

    /// u, of the reflection I − u u†.
    let normal: Complex[] =
        let phase =
            if isPersymmetric then
                mirror.Phase / 2.0
            else
                (centre steering).Phase

        let turn = Complex.FromPolarCoordinates(1.0, -phase)
        let overlap = turn * centre steering
        let signed = if overlap.Real < 0.0 then -turn else turn
        let u = steering |> Array.map (fun entry -> entry * signed)

        if channels % 2 = 1 then
            u[middle] <- u[middle] + 1.0
        else
            u[middle] <- u[middle] + Complex(0.0, sqrt 0.5)
            u[middle + 1] <- u[middle + 1] - Complex(0.0, sqrt 0.5)

        u |> Array.map (fun entry -> entry / sqrt (1.0 + abs overlap.Real))

    /// Scales a steering vector to unit length.
    static member Create(steering: Complex[]) : Result<Blocking, ClutterError> =
        let peak = steering |> Array.fold (fun most z -> max most z.Magnitude) 0.0

        if steering.Length < 2 then
            ClutterError.fail
                ErrorKind.InvalidOption
                $"The steering vector has {steering.Length} channels, which leaves none beside the target to find edges in. Give at least 2, or use a detector."
        elif peak > 0.0 && Double.IsFinite peak then
            let length = sqrt (steering |> Array.sumBy (fun z -> pown (z.Magnitude / peak) 2))
            Ok(Blocking(steering |> Array.map (fun z -> z / peak / length)))
        else
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "The steering vector is zero, or not finite. Give finite entries, of which some are not zero."

    /// v.
    member _.Steering: Complex[] = steering

    member _.IsPersymmetric: bool = isPersymmetric

    /// Writes y, and gives x.
    member _.Part(z: ReadOnlySpan<Complex>, y: Span<Complex>) : Complex =
        let mutable along = Complex.Zero
        let mutable reflected = Complex.Zero

        for i in 0 .. channels - 1 do
            along <- along + Complex.Conjugate steering[i] * z[i]
            reflected <- reflected + Complex.Conjugate normal[i] * z[i]

        for i in 0 .. channels - 2 do
            let source = if i < middle then i else i + 1
            y[i] <- z[source] - normal[source] * reflected

        if channels % 2 = 0 then
            y[middle] <- (y[middle] + z[middle] - normal[middle] * reflected) * sqrt 0.5

        along

namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Numerics

/// The steering vectors that every cell is tested for, one for each bin. Immutable.
[<Sealed>]
type SteeringBank internal (vectors: Complex[][], frequencies: float[], angles: float[], elements: int) =
    let symmetric =
        vectors
        |> Array.forall (fun vector ->
            Complex.Abs(Array.fold2 (fun sum x y -> sum + x * y) Complex.Zero vector (Array.rev vector)) > 1.0 - 1e-9)

    let checkBin (bin: int) : unit =
        ArgumentOutOfRangeException.ThrowIfNegative(bin, nameof bin)
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(bin, vectors.Length, nameof bin)

    /// The length of each vector.
    member _.Channels: int = vectors[0].Length

    /// The number of bins.
    member _.Count: int = vectors.Length

    /// A bin's Doppler shift in cycles per pulse, if the bank was made from frequencies.
    member _.Frequency(bin: int) : float option =
        checkBin bin

        if frequencies.Length = 0 then
            None
        else
            Some frequencies[bin / max 1 angles.Length]

    /// A bin's direction in degrees from broadside, if the bank was made from angles.
    member _.AngleDegrees(bin: int) : float option =
        checkBin bin

        if angles.Length = 0 then
            None
        else
            Some angles[bin % angles.Length]

    /// The vectors, of unit length.
    member internal _.Vectors: Complex[][] = vectors

    member internal _.Frequencies: float[] = frequencies

    member internal _.Angles: float[] = angles

    /// The channels that belong to one pulse.
    member internal _.Elements: int = elements

    /// Whether each vector is its own conjugate reversed, but for a phase, as forward-backward averaging needs.
    member internal _.IsSymmetric: bool = symmetric

    override this.ToString() : string =
        String.Concat("A bank of ", string this.Count, " steering vectors of ", string this.Channels, " channels")

/// Makes banks.
module SteeringBank =
    let private maxBins: int = 4096

    let private checkCount (bins: float) : Result<unit, ClutterError> =
        Options.within "The number of bins" 1.0 (float maxBins) bins

    let private normalise (vector: Complex[]) : Result<Complex[], ClutterError> =
        ArgumentNullException.ThrowIfNull(vector, "steering")

        let peak =
            vector
            |> Array.fold (fun most x -> max most (max (abs x.Real) (abs x.Imaginary))) 0.0

        if peak > 0.0 && Double.IsFinite peak then
            let length = sqrt (vector |> Array.sumBy (fun x -> Row.squared (x / peak)))

            Limits.checkChannels vector.Length
            |> Result.map (fun () -> vector |> Array.map (fun x -> x / peak / length))
        else
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "The steering vector is empty, zero or not finite. Give one finite number for each channel."

    /// Every vector is normalised alike, so that a bank gives the same bits however its vectors were stated.
    let private each (make: 'T -> Result<Complex[], ClutterError>) (items: 'T[]) : Result<Complex[][], ClutterError> =
        checkCount (float items.Length)
        |> Result.bind (fun () ->
            let made = Array.map (make >> Result.bind normalise) items

            Options.all [ for vector in made -> Result.map ignore vector ]
            |> Result.map (fun () -> Array.choose Result.toOption made))

    /// From your own vectors, which are copied, and whose lengths and phases do not matter.
    let ofVectors (vectors: IReadOnlyList<Complex[]>) : Result<SteeringBank, ClutterError> =
        each Ok (Seq.toArray vectors)
        |> Result.bind (fun units ->
            match units |> Array.tryFind (fun vector -> vector.Length <> units[0].Length) with
            | None -> Ok(SteeringBank(units, [||], [||], 1))
            | Some other ->
                ClutterError.fail
                    ErrorKind.InvalidOption
                    $"One steering vector has {units[0].Length} channels, and another has {other.Length}. Give them all one number for each channel.")

    /// A bin for each Doppler shift, in cycles per pulse from −1 to 1.
    let ofFrequencies (pulses: int) (frequencies: IReadOnlyList<float>) : Result<SteeringBank, ClutterError> =
        let frequencies = Seq.toArray frequencies

        each (Steering.ofFrequency pulses) frequencies
        |> Result.map (fun vectors -> SteeringBank(vectors, frequencies, [||], 1))

    /// Evenly spaced Doppler bins in the order of an FFT: bin m is at m / bins, less 1 from one half on.
    let ofDopplerBins (pulses: int) (bins: int) : Result<SteeringBank, ClutterError> =
        checkCount (float bins)
        |> Result.bind (fun () ->
            ofFrequencies pulses (Array.init bins (fun m -> float (if 2 * m < bins then m else m - bins) / float bins)))

    /// A bin for each direction, in degrees from broadside of a half-wavelength array.
    let ofAngles (elements: int) (degrees: IReadOnlyList<float>) : Result<SteeringBank, ClutterError> =
        let angles = Seq.toArray degrees

        each (Steering.ofAngle elements) angles
        |> Result.map (fun vectors -> SteeringBank(vectors, [||], angles, elements))

    /// Every pair of a Doppler bin and an angle, for space-time data. The element varies fastest among the channels, and
    /// the angle among the bins.
    let spaceTime (doppler: SteeringBank) (angles: SteeringBank) : Result<SteeringBank, ClutterError> =
        let isOnly (own: float[]) (other: float[]) = own.Length > 0 && other.Length = 0

        Options.all
            [
                if
                    not (
                        isOnly doppler.Frequencies doppler.Angles
                        && isOnly angles.Angles angles.Frequencies
                    )
                then
                    ClutterError.failPlain
                        ErrorKind.InvalidOption
                        "A space-time bank joins two banks. Give one of Doppler bins, and then one of angles."
                checkCount (float doppler.Count * float angles.Count)
                Limits.checkChannels (doppler.Channels * angles.Channels)
            ]
        |> Result.map (fun () ->
            let vectors =
                Array.allPairs doppler.Vectors angles.Vectors
                |> Array.map (fun (slow, fast) -> slow |> Array.collect (fun x -> fast |> Array.map (fun y -> x * y)))

            SteeringBank(vectors, doppler.Frequencies, angles.Angles, angles.Channels))

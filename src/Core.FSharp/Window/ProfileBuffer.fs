namespace RadarClutter.Core

open System
open System.Numerics
open System.Runtime.InteropServices

/// Room for one look, which a stream of dwells reuses, so that none of them allocates its samples. The profile that a
/// load gives is good until the next load, and reading it after that raises `InvalidOperationException`. Results stay
/// good. A buffer belongs to one thread at a time.
[<Sealed>]
type ProfileBuffer internal (channels: int, cells: int, firstCell: int) =
    let samples: Complex[] = Array.zeroCreate (channels * cells)
    let mutable lent: Profile option = None

    /// The length of each cell's vector.
    member _.Channels: int = channels

    /// The cells of each look, in the numbering that results use.
    member _.Cells: CellRange =
        {
            Start = firstCell
            End = firstCell + cells
        }

    member private _.Fill<'T, 'W when 'W: struct and 'W :> IWidening<'T>>
        (widening: 'W, parts: ReadOnlySpan<'T>, order: SampleOrder)
        : Result<Profile, ClutterError> =
        if parts.Length <> 2 * samples.Length then
            ClutterError.fail
                ErrorKind.InvalidShape
                $"The look has {parts.Length} I and Q values, and the buffer takes {2 * samples.Length}: two for each of {channels} channels x {cells} cells. Give one whole look, or make a buffer of its size."
        else
            lent |> Option.iter _.Withdraw()
            DeviceSamples.convert widening order channels parts samples
            let profile = Profile(samples, channels, firstCell, IsLent = true)
            lent <- Some profile
            Ok profile

    /// Takes the next look, as 16-bit I and Q in turn.
    member this.Load(iq: ReadOnlySpan<int16>, order: SampleOrder) : Result<Profile, ClutterError> =
        this.Fill(FromInt16(), iq, order)

    /// Takes the next look, as single-precision I and Q in turn.
    member this.Load(iq: ReadOnlySpan<float32>, order: SampleOrder) : Result<Profile, ClutterError> =
        this.Fill(FromSingle(), iq, order)

    /// Takes the next look, as complex samples.
    member this.Load(samples: ReadOnlySpan<Complex>, order: SampleOrder) : Result<Profile, ClutterError> =
        this.Fill(FromDouble(), MemoryMarshal.Cast<Complex, float> samples, order)

    /// The buffer's size.
    override _.ToString() : string =
        FormattableString.Invariant $"Buffer of {channels} channels x cells {firstCell}:{firstCell + cells}"

/// Makes buffers.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ProfileBuffer =
    /// A buffer for looks of one size, whose cells are numbered from `firstCell`.
    let create (channels: int) (cells: int) (firstCell: int) : Result<ProfileBuffer, ClutterError> =
        if
            channels < 1
            || cells < 1
            || int64 channels * int64 cells > int64 (Int32.MaxValue / 2)
        then
            ClutterError.fail
                ErrorKind.InvalidOption
                $"The buffer has {channels} channels and {cells} cells. Give at least one of each, and at most {Int32.MaxValue / 2} samples in all."
        else
            Profile.checkShape channels firstCell (channels * cells)
            |> Result.map (fun () -> ProfileBuffer(channels, cells, firstCell))

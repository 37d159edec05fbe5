namespace RadarClutter.Core.Paper

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

/// The paper's data Z (section II). Its cells are numbered from 0 in range order: K_S/2 secondary cells, K_P primary
/// ones, and the other K_S/2 secondary ones. Immutable.
[<Sealed>]
type ReferenceWindow internal (profile: Profile, side: int) =
    /// N.
    member _.Channels: int = profile.Channels

    /// All K_P + K_S cells.
    member val Cells: int list = [ 0 .. profile.Cells.End - 1 ]

    /// The K_P cells under test.
    member val Primary: int list = [ side .. profile.Cells.End - side - 1 ]

    /// The K_S training cells.
    member val Secondary: int list = [ 0 .. side - 1 ] @ [ profile.Cells.End - side .. profile.Cells.End - 1 ]

    /// A new matrix with a column for each of these cells.
    member _.Columns(cells: int list) : Matrix<Complex> =
        if cells.IsEmpty then
            invalidArg (nameof cells) "There are no cells. Give at least one."

        cells |> List.iter (Argument.within "cell" 0 (profile.Cells.End - 1))
        CreateMatrix.DenseOfColumnArrays [ for cell in cells -> profile.Snapshot(cell).ToArray() ]

    /// The largest rank that every hypothesis can support: min(N, K_P, K_S/2) − 1.
    member this.LargestRank: int = min this.Channels (min this.Primary.Length side) - 1

    /// The window's size.
    override this.ToString() : string =
        FormattableString.Invariant
            $"Reference window of N = {this.Channels}, K_P = {this.Primary.Length}, K_S = {2 * side}"

/// Makes reference windows. Each function copies and checks the samples.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ReferenceWindow =
    let private ofJoined (side: int) (profile: Profile) : Result<ReferenceWindow, ClutterError> =
        let window = ReferenceWindow(profile, side)

        match Scale.ofCells profile profile.Cells with
        | Error error -> Error error
        | Ok scale when abs scale.Exponent > 330 ->
            ClutterError.failPlain
                ErrorKind.TooLarge
                "The largest sample is not between 1e-100 and 1e100, so a double may not hold the powers. Rescale the data."
        | Ok _ when window.LargestRank < 1 ->
            ClutterError.fail
                ErrorKind.InvalidShape
                $"{window} is too small for clutter of any rank. Give at least 2 channels, 2 primary cells and 4 secondary ones."
        | Ok _ -> Ok window

    /// From Z_P and Z_S, each channels x cells. The first half of the secondary cells lies before the primary ones.
    let create (primary: Matrix<Complex>) (secondary: Matrix<Complex>) : Result<ReferenceWindow, ClutterError> =
        ArgumentNullException.ThrowIfNull(primary, nameof primary)
        ArgumentNullException.ThrowIfNull(secondary, nameof secondary)

        Profile.joinArrays (primary.ToArray()) (secondary.ToArray())
        |> Result.bind (ofJoined (secondary.ColumnCount / 2))

    /// From the cells of a profile around some cells under test. The guard cells are left out.
    let ofProfile
        (trainingPerSide: int)
        (guardPerSide: int)
        (cut: CellRange)
        (profile: Profile)
        : Result<ReferenceWindow, ClutterError> =
        let held, reach = profile.Cells, float trainingPerSide + float guardPerSide

        let join () =
            let cells = Window.around trainingPerSide guardPerSide held cut
            let samples (range: CellRange) = profile.Snapshots(range).ToArray()

            Array.collect samples [| cells.Leading; cut; cells.Lagging |]
            |> Profile.adopt profile.Channels 0

        Options.all
            [
                Options.within "The number of training cells a side" 2.0 1e6 (float trainingPerSide)
                Options.within "The number of guard cells a side" 0.0 1e6 (float guardPerSide)
                if
                    cut.Start >= cut.End
                    || float cut.Start - reach < float held.Start
                    || float cut.End + reach > float held.End
                then
                    ClutterError.fail
                        ErrorKind.DoesNotFit
                        $"Cells under test {cut.Start}:{cut.End}, with {int64 reach} more on each side, do not fit the profile's cells {held.Start}:{held.End}. Move them, or take fewer."
            ]
        |> Result.bind join
        |> Result.bind (ofJoined trainingPerSide)

namespace RadarClutter.Core

open System
open System.Collections.Generic

/// One entry of an image's list: a ship, a vehicle or a point, without its sidelobes. Immutable.
[<Sealed>]
type ImageTarget
    internal
    (peak: Return, looks: CellRange, cells: CellRange, size: int, powerDb: float, area: int, reason: string option) =
    /// The row of its strongest pixel.
    member _.Look: int = peak.Look

    /// The cell of its strongest pixel.
    member _.PeakCell: int = peak.Cell

    /// The rows of its box.
    member _.Looks: CellRange = looks

    /// The cells of its box.
    member _.Cells: CellRange = cells

    /// The number of its pixels: those in its box that are detected, or that are faint and near a detected one.
    member _.Size: int = size

    /// The summed power of those pixels, in dB of the data's own units.
    member _.PowerDb: float = powerDb

    /// Its strongest pixel over the clutter's mean power.
    member _.SinrDb: float = 10.0 * log10 peak.Sinr

    /// The number of the area that it lies in. At a border that is the brighter one.
    member _.Area: int = area

    /// For an explained return, why it is taken for clutter.
    member _.Reason: string option = reason

    /// The entry, in a line.
    override this.ToString() : string =
        FormattableString.Invariant
            $"rows {looks.Start}:{looks.End}, cells {cells.Start}:{cells.End}, {size} pixels, {this.SinrDb:F1} dB, in area {area}"

/// What was found in an image. Immutable.
[<Sealed>]
type ImageResult
    internal
    (map: ImageMap, targets: ImageTarget[], explained: ImageTarget[], detections: int, tested: int, warnings: string[])
    =
    /// The areas that the targets' numbers refer to.
    member _.Map: ImageMap = map

    /// Strongest first.
    member _.Targets: IReadOnlyList<ImageTarget> = Array.AsReadOnly targets

    /// What the CFAR finds with 10 dB to spare and the Auto detector puts down to clutter, strongest first.
    member _.Explained: IReadOnlyList<ImageTarget> = Array.AsReadOnly explained

    /// The pixels over the threshold, sidelobes included.
    member _.Detections: int = detections

    /// The pixels that were tested.
    member _.Tested: int = tested

    /// What a person should know before trusting the list.
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly warnings

    /// The counts, in a line.
    override _.ToString() : string =
        FormattableString.Invariant $"targets {targets.Length}, explained {explained.Length}, pixels tested {tested}"

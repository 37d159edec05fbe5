/// Cells that the receiver has blanked.
module internal RadarClutter.Core.Blanking

/// Whether a cell is all zero, or so far below the peak (1000 dB) that arithmetic would take it for that.
let isBlank (profile: Profile) (scale: Scale) (cell: int) : bool =
    profile.Energy(cell, scale.Factor) < 1e-100

/// The blank cells of a whole profile, in range order.
let cells (profile: Profile) (scale: Scale) : int[] =
    Array.filter (isBlank profile scale) [| profile.Cells.Start .. profile.Cells.End - 1 |]

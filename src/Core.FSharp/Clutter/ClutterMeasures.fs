namespace RadarClutter.Core

open System.Collections.Generic

/// What a profile's clutter is like, apart from its edges. Immutable.
[<Sealed>]
type ClutterMeasures internal (noisePower: float, response: RangeResponse, textureDb: float, textureCells: float) =
    /// The noise floor in one channel. Where the clutter fills every direction, as in an image, it is an upper bound.
    member _.NoisePower: float = noisePower

    /// The magnitude of the correlation between cells 1, 2 and more apart, as far as it stands out. Empty for
    /// independent cells.
    member _.RangeResponse: IReadOnlyList<float> =
        System.Array.AsReadOnly response.Correlations

    /// The standard deviation of the local power about its trend, without the speckle's, in dB. 0 for Gaussian clutter.
    member _.TextureDb: float = textureDb

    /// The cells over which that texture stays correlated; 0 where it is new in each cell.
    member _.TextureCells: float = textureCells

    member internal _.Response: RangeResponse = response

    /// The measures, in a line.
    override _.ToString() : string =
        System.FormattableString.Invariant
            $"noise {noisePower:G3}, neighbours correlate at {response.Neighbour:F2}, texture {textureDb:F1} dB over {textureCells:F0} cells"

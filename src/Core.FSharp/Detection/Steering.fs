namespace RadarClutter.Core

open System
open System.Numerics

/// Steering vectors of unit length: what a target adds to a cell, up to a complex factor.
module Steering =
    /// Channel n has the phase 2π n f, for f in cycles per channel from −1 to 1: a Doppler shift over the pulse rate.
    let ofFrequency (channels: int) (frequency: float) : Result<Complex[], ClutterError> =
        Options.all
            [
                Options.within "The number of channels" 1.0 (float Limits.maxChannels) (float channels)
                Options.within "The normalised frequency" -1.0 1.0 frequency
            ]
        |> Result.map (fun () ->
            Array.init channels (fun n ->
                Complex.FromPolarCoordinates(1.0 / sqrt (float channels), Math.Tau * frequency * float n)))

    /// A plane wave on a half-wavelength array, in degrees from broadside: the frequency is sin θ / 2.
    let ofAngle (channels: int) (degrees: float) : Result<Complex[], ClutterError> =
        Options.within "The angle in degrees" -90.0 90.0 degrees
        |> Result.bind (fun () -> ofFrequency channels (0.5 * sin (Double.DegreesToRadians degrees)))

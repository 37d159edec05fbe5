/// What one direction or one Doppler frequency puts in a cell's channels.
module internal RadarClutter.Core.Tone

open System
open System.Numerics

/// Channel n has this amplitude and the phase 2π n f.
let ofFrequency (channels: int) (amplitude: float) (frequency: float) : Complex[] =
    Array.init channels (fun n -> Complex.FromPolarCoordinates(amplitude, Math.Tau * frequency * float n))

/// The cycles a channel of a plane wave on a half-wavelength array, from its angle to broadside.
let frequencyOfAngle (degrees: float) : float =
    0.5 * sin (Double.DegreesToRadians degrees)

namespace RadarClutter.Core

open System

module internal CellPower =
    /// The mean power of one sample in each cell, in dB: −∞ for a blanked cell, and NaN for one that is not finite.
    let decibels (profile: Profile) : float[] =
        Array.init profile.Cells.Length (fun index ->
            let start = profile.Cells.Start + index
            let cell = { Start = start; End = start + 1 }

            match Scale.peak profile cell with
            | Error _ -> Double.NaN
            | Ok peak ->
                let scale = Scale.nearPeak peak
                scale.PowerDb(profile.Energy(start, scale.Factor) / float profile.Channels))

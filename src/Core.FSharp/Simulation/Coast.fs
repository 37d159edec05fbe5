namespace RadarClutter.Core

open System

/// A made-up scan from a ship towards a shore: sea, land behind a winding coastline, a rain cell, and a few discretes.
module Coast =
    let private cells: int = 256

    let private sea (count: int) : Patch =
        { Scene.patch count 18.0 with
            AnglesDegrees = [ -8.0; 12.0 ]
            TextureShape = Some 4.0
        }

    let private rain (count: int) : Patch =
        { Scene.patch count 29.0 with
            AnglesDegrees = [ 20.0; 42.0 ]
        }

    let private ground (count: int) : Patch =
        { Scene.patch count 37.0 with
            AnglesDegrees = [ -25.0; 0.0; 20.0 ]
            TextureShape = Some 4.0
        }

    /// The first land cell, at a bearing that runs from 0 to 1 across the scan.
    let private coastline (bearing: float) : int =
        let wave (height: float) (turns: float) (phase: float) =
            height * sin (Math.Tau * turns * bearing + phase)

        int (round (168.0 + wave 34.0 0.9 -0.3 + wave 13.0 2.6 2.0 + wave 4.0 6.3 0.5))

    /// The cells of a slanted ellipse. Where it misses the bearing there are none.
    let private rainCells (bearing: float) : int * int =
        let across = (bearing - 0.33) / 0.19
        let middle = 80.0 + 14.0 * across
        let half = 36.0 * sqrt (max 0.0 (1.0 - across * across))
        int (round (middle - half)), int (round (middle + half))

    /// Three ships and a mast, as bearing, cell, angle and power. Each shows in the looks within a beamwidth of it.
    let private discretes (bearing: float) : Scatterer list =
        [
            for at, cell, angle, powerDb in
                [
                    0.08, 112, -30.0, 42.0
                    0.66, 38, 35.0, 44.0
                    0.88, 84, -15.0, 42.0
                    0.74, 214, 5.0, 60.0
                ] do
                if abs (bearing - at) < 0.013 then
                    {
                        Cell = cell
                        AngleDegrees = angle
                        SignalToNoiseDb = powerDb
                    }
        ]

    /// What one look of a scan of `looks` sees, in 6 channels and 256 cells. More looks cover the same sector more finely.
    let scene (looks: int) (look: int) : Result<Scene, ClutterError> =
        Options.within "The look" 0.0 (float looks - 1.0) (float look)
        |> Result.map (fun () ->
            let bearing = (float look + 0.5) / float looks
            let shore = coastline bearing

            let offshore =
                match rainCells bearing with
                | start, stop when start < stop -> [ sea start; rain (stop - start); sea (shore - stop) ]
                | _ -> [ sea shore ]

            { Scene.ofPatches (offshore @ [ ground (cells - shore) ]) with
                Channels = 6
                Scatterers = discretes bearing
            })

namespace RadarClutter.Core

open System
open System.Numerics

/// Antennas in known places, and a grid of beams half a beamwidth apart. Immutable.
[<Sealed>]
type internal AntennaArray private (antennas: Antenna[], width: float, height: float, grid: struct (float * float)[]) =
    /// A larger grid is that of a sparse array, whose beams are too ambiguous to help.
    static let mostBeams = 4096

    /// The length of the array along one axis, in wavelengths, or 0 if it has none.
    static let aperture (places: float[]) =
        let span = Array.max places - Array.min places
        if span < 0.05 then 0.0 else span + 0.5

    /// `None` if the antennas cannot form beams.
    static member TryCreate(antennas: Antenna[]) : AntennaArray option =
        let width, height =
            if antennas.Length < 2 then
                0.0, 0.0
            else
                aperture (Array.map _.X antennas), aperture (Array.map _.Y antennas)

        let sines (length: float) =
            let count = max 1 (int (ceil (4.0 * length)))
            Array.init count (fun index -> float (2 * index + 1) / float count - 1.0)

        if
            width + height = 0.0
            || max 1.0 (4.0 * width) * max 1.0 (4.0 * height) > float mostBeams
        then
            None
        else
            let grid =
                [|
                    for u in sines width do
                        for v in sines height do
                            if u * u + v * v <= 1.0 then
                                struct (u, v)
                |]

            Some(AntennaArray(antennas, width, height, grid))

    member _.Antennas: Antenna[] = antennas
    member _.Width: float = width
    member _.Height: float = height
    member _.Grid: struct (float * float)[] = grid

    /// A row for each antenna, with the conjugate of its phase in each beam of the grid.
    member val Phases: Complex[][] =
        antennas
        |> Array.map (fun antenna ->
            grid
            |> Array.map (fun (struct (u, v)) ->
                Complex.FromPolarCoordinates(1.0, -Math.Tau * (antenna.X * u + antenna.Y * v))))

    /// The mean number of times that noise crosses a threshold over all directions, over its chance in one (Rice, 1945).
    member _.Tests(threshold: float) : float =
        let along (length: float) =
            1.0
            + (if length = 0.0 then
                   0.0
               else
                   2.0 * Math.Tau * sqrt ((length * length - 0.25) / 12.0 * threshold / Math.PI))

        along width * along height

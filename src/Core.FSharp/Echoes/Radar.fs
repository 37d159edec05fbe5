namespace RadarClutter.Core

open System
open System.Collections.Generic

/// One antenna of an array. A return from the angle θ has the phase 2π X sin θ in it.
[<Struct>]
type Antenna =
    {
        /// The place along the array, in wavelengths.
        X: float
        /// The place across it, in wavelengths.
        Y: float
        /// How late its sample is, in pulse intervals, where transmitters take turns.
        Delay: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// What is known of a radar, for results in metres, metres a second and degrees. Every part is optional. Immutable.
[<Sealed>]
type Radar
    private
    (
        carrier: float option,
        pulseInterval: float option,
        cellSize: float option,
        firstCell: float,
        antennas: Antenna[],
        frameInterval: float option,
        rowSpacing: float option,
        fmcw: bool option
    ) =
    /// In metres a second.
    static member internal SpeedOfLight: float = 299792458.0

    /// A radar of which nothing is known.
    static member Unknown: Radar = Radar(None, None, None, 0.0, [||], None, None, None)

    /// Checks the parts, which are the properties of the same names.
    static member Create
        (
            ?carrierHz: float,
            ?pulseIntervalSeconds: float,
            ?cellSizeMetres: float,
            ?firstCellMetres: float,
            ?antennas: IEnumerable<Antenna>,
            ?frameIntervalSeconds: float,
            ?rowSpacingMetres: float,
            ?isFmcw: bool
        ) : Result<Radar, ClutterError> =
        let array = Array.ofSeq (defaultArg antennas Seq.empty)

        // The bounds hold every radar and sonar, and catch a value in GHz or in microseconds.
        let outside =
            [
                "carrierHz", carrierHz, 1e3, 1e16
                "pulseIntervalSeconds", pulseIntervalSeconds, 1e-9, 10.0
                "cellSizeMetres", cellSizeMetres, 1e-9, 1e9
                "firstCellMetres", firstCellMetres, -1e12, 1e12
                "frameIntervalSeconds", frameIntervalSeconds, 1e-9, 1e9
                "rowSpacingMetres", rowSpacingMetres, 1e-9, 1e9
                for antenna in array do
                    "x of an antenna, in wavelengths,", Some antenna.X, -1e4, 1e4
                    "y of an antenna, in wavelengths,", Some antenna.Y, -1e4, 1e4
                    "delay of an antenna, in pulse intervals,", Some antenna.Delay, -1.0, 1.0
            ]
            |> List.tryFind (fun (_, value, least, most) ->
                value |> Option.exists (fun value -> not (value >= least && value <= most)))

        match outside with
        | Some(name, Some value, least, most) ->
            ClutterError.fail
                ErrorKind.InvalidOption
                $"The radar's {name} is {value}. Give a number from {least:g3} to {most:g3}, or leave it out."
        | _ ->
            Ok(
                Radar(
                    carrierHz,
                    pulseIntervalSeconds,
                    cellSizeMetres,
                    defaultArg firstCellMetres 0.0,
                    array,
                    frameIntervalSeconds,
                    rowSpacingMetres,
                    isFmcw
                )
            )

    /// The frequency at the middle of the band.
    member _.CarrierHz: float option = carrier

    /// From one pulse to the next of the same transmitter.
    member _.PulseIntervalSeconds: float option = pulseInterval

    /// From one range cell to the next.
    member _.CellSizeMetres: float option = cellSize

    /// The range of cell 0.
    member _.FirstCellMetres: float = firstCell

    /// In the data's order. Empty if their places are unknown.
    member _.Antennas: IReadOnlyList<Antenna> = Array.AsReadOnly antennas

    /// From the start of one frame to that of the next.
    member _.FrameIntervalSeconds: float option = frameInterval

    /// From one row of an image to the next, along azimuth.
    member _.RowSpacingMetres: float option = rowSpacing

    /// Whether the samples are, or were made from, the beats of a rising sweep. Their phase grows with range, where a pulse's falls.
    member _.IsFmcw: bool option = fmcw

    /// The range of a cell, which may lie between two.
    member _.RangeMetres(cell: float) : float option =
        cellSize |> Option.map (fun size -> firstCell + cell * size)

    /// The range rate ±fλ/2T of a Doppler f in cycles a pulse, positive when range grows. `beats` stands in where `IsFmcw` is unknown.
    member _.RangeRate(cyclesPerPulse: float, beats: bool) : float option =
        let sign = if defaultArg fmcw beats then 1.0 else -1.0

        (carrier, pulseInterval)
        ||> Option.map2 (fun hertz seconds -> sign * cyclesPerPulse * Radar.SpeedOfLight / (2.0 * hertz * seconds))

    /// The parts that are known.
    override _.ToString() : string =
        let part (value: float option) (words: string) =
            value
            |> Option.map (fun value -> String.Format(Globalization.CultureInfo.InvariantCulture, words, value))

        [
            part (carrier |> Option.map (fun hertz -> hertz / 1e9)) "{0:g4} GHz"
            part cellSize "cells of {0:g4} m"
            part (Some firstCell |> Option.filter ((<>) 0.0)) "cell 0 at {0:g6} m"
            part rowSpacing "rows of {0:g4} m"
            part (pulseInterval |> Option.map ((*) 1e3)) "a pulse every {0:g4} ms"
            part (frameInterval |> Option.map ((*) 1e3)) "a frame every {0:g4} ms"
            part (Some(float antennas.Length) |> Option.filter ((<) 1.0)) "{0} antennas in known places"
        ]
        |> List.choose id
        |> function
            | [] -> "a radar of unknown scale"
            | parts -> String.Join(", ", parts)

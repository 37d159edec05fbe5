/// Detection across joined looks.
module RadarClutter.Core.Tests.ScanDetectionTests

open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests.DetectorCases

let private mapper = Mapper.create Options.defaults None |> succeed

let private joined wraps detector (looks: Profile[]) =
    ScanMap.join mapper wraps looks
    |> Result.bind (fun scan -> ScanDetection.detect detector scan looks)
    |> succeed
    |> Array.map Option.get

/// Cells 60:80 are 15 dB weaker than those on each side.
let private strip =
    let side start : ClutterChange =
        {
            Cells = { Start = start; End = start + 60 }
            StepDb = 15.0
            DopplerShift = 0.0
        }

    { plain with
        Channels = 32
        Cells = 140
        SpectralWidth = 0.02
        Changes = [ side 0; side 80 ]
    }

[<Tests>]
let tests =
    testList
        "detection in joined looks"
        [
            test "a strip too narrow for one look is trained on its own area in the others" {
                let looks =
                    Array.init 12 (fun number ->
                        look
                            number
                            { strip with
                                Targets =
                                    [
                                        if number = 5 then
                                            target 70 0.1 22.0
                                    ]
                            })

                let steered statistic =
                    detector statistic 1e-7 (SteeringBank.ofFrequencies 32 [| 0.1 |])

                Expect.contains
                    [ for test in (find (steered Statistic.Amf) looks[4]).Untested -> test.Cell ]
                    70
                    "One look has too few."

                for statistic in [ Statistic.Amf; Statistic.Auto ] do
                    let results = joined false (steered statistic) looks
                    Expect.all results (fun result -> result.Tested = 140) "Every cell is tested."

                    Expect.equal
                        [
                            for result in results do
                                for found in result.Targets -> found.Look, found.PeakCell
                        ]
                        [ 5, 70 ]
                        $"{statistic}"
            }

            test "borrowed cells keep the rate" {
                for statistic in [ Statistic.Amf; Statistic.Auto ] do
                    let results =
                        joined false (doppler statistic 3e-3 32) (Array.init 20 (fun number -> look number strip))

                    let inStrip =
                        results
                        |> Seq.collect _.Detections
                        |> Seq.filter (fun test -> test.Cell / 20 = 3)
                        |> Seq.length
                    // 38 are expected, and neighbouring bins fire together.
                    Expect.isTrue (12 <= inStrip && inStrip <= 76) $"{statistic} gave {inStrip} false alarms."
            }

            test "a target that spans looks is one entry at its peak, also across the seam" {
                let targetsOf number =
                    [
                        if number >= 3 && number <= 5 then
                            target (50 + number) 0.3 (if number = 4 then 35.0 else 25.0)
                        if number = 0 || number >= 8 then
                            target 150 -0.3 (if number = 9 then 35.0 else 25.0)
                    ]

                let looks =
                    Array.init 10 (fun number ->
                        look
                            number
                            { plain with
                                Cells = 200
                                Targets = targetsOf number
                            })

                let entries wraps =
                    [
                        for result in joined wraps (doppler Statistic.Auto 1e-8 8) looks do
                            for found in result.Targets ->
                                found.Look, found.FirstLook, found.LastLook, found.Cells.Start, found.Cells.End
                    ]

                Expect.equal (entries true) [ 4, 3, 5, 53, 56; 9, 8, 0, 150, 151 ] "wrapped"
                Expect.equal (entries false) [ 0, 0, 0, 150, 151; 4, 3, 5, 53, 56; 9, 8, 9, 150, 151 ] "open"
            }

            test "looks or a bank that do not fit the map are refused" {
                let looks = Array.init 3 (fun number -> look number { plain with Cells = 60 })
                let scan = ScanMap.join mapper false looks |> succeed

                ScanDetection.detect (doppler Statistic.Auto 1e-6 8) scan looks[1..]
                |> expectError ErrorKind.DoesNotFit [ "3 looks" ]

                ScanDetection.detect (doppler Statistic.Auto 1e-6 4) scan looks
                |> expectError ErrorKind.DoesNotFit [ "4 channels" ]
            }
        ]

module RadarClutter.Core.Tests.TrainingTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

/// A map with regions between these bounds.
let mapOf (bounds: int list) (discretes: int list) (blanked: int list) =
    ClutterMap(
        9,
        [|
            for start, stop in List.pairwise bounds ->
                MapRegion({ Start = start; End = stop }, 0.0, 1.0, [||], 0.0, [||], None)
        |],
        [|
            for cell in bounds[1 .. bounds.Length - 2] -> MapEdge(cell, 0.0, Variation.Power, 1.0)
        |],
        [||],
        { Verdict.noFindings with
            Discretes = List.toArray discretes
            Blanked = List.toArray blanked
        },
        [||],
        None
    )

let private bounds = [ 10; 14; 50; 51; 90 ]
let private leftOut = [ 20; 21; 49; 60 ]
let private map = mapOf bounds [ 20; 49; 60 ] [ 21 ]

let private profile =
    Scene.ofPatches [ Scene.patch 40 30.0 ] |> Scene.simulate 3L 0 |> succeed

let private eigenvalues (covariance: Complex[,]) =
    CreateMatrix.DenseOfArray covariance |> LowRank.eigen |> fst

[<Tests>]
let tests =
    testList
        "training cells"
        [
            law 500 "they are the nearest cells of the region that are neither guard cells nor left out"
            <| fun (place: byte) (count: byte) (guard: byte) ->
                let cell, count, guard = 10 + int place % 80, 1 + int count % 45, int guard % 4

                let region other =
                    bounds |> List.findIndex (fun bound -> bound > other)

                let expected =
                    [ 10..89 ]
                    |> List.filter (fun other -> region other = region cell && abs (other - cell) > guard)
                    |> List.except leftOut
                    |> List.sortBy (fun other -> abs (other - cell), other)
                    |> List.truncate count
                    |> List.sort

                List.ofArray (ClutterMap.trainingCells map count guard cell |> succeed) = expected

            test "any count and any guard are safe, and a cell outside the map is refused" {
                Expect.equal (ClutterMap.trainingCells map Int32.MaxValue 0 11 |> succeed) [| 10; 12; 13 |] "count"
                Expect.isEmpty (ClutterMap.trainingCells map 5 Int32.MaxValue 11 |> succeed) "guard"

                ClutterMap.trainingCells map 5 0 90
                |> expectError ErrorKind.DoesNotFit [ "10:90"; "cell 90" ]

                ClutterMap.trainingCells map 0 0 11
                |> expectError ErrorKind.InvalidOption [ "0 training cells" ]
            }

            test "the sample covariance is the mean of z z†" {
                let cells = [| 3; 7; 20 |]
                let covariance = Covariance.sample profile cells |> succeed

                covariance
                |> Array2D.iteri (fun row column entry ->
                    let term cell =
                        profile.Snapshot(cell)[row] * Complex.Conjugate(profile.Snapshot(cell)[column])

                    expectNear
                        1e-9
                        0.0
                        (Complex.Abs(entry - (cells |> Array.map term |> Array.reduce (+)) / 3.0))
                        "entry")
            }

            test "the low-rank estimate keeps the leading eigenvectors and values, and levels the others" {
                for cells in [ [| 0..39 |]; [| 0..5 |] ] do
                    let sample = Covariance.sample profile cells |> succeed
                    let lowRank = Covariance.lowRank 3 profile cells |> succeed
                    let values = eigenvalues sample
                    let expected = Array.append values[..2] (Array.create 6 (Array.average values[3..]))
                    Array.iter2 (fun one other -> expectNear 1e-8 one other "eigenvalue") expected (eigenvalues lowRank)

                    expectNear
                        values[3]
                        0.0
                        ((CreateMatrix.DenseOfArray sample - CreateMatrix.DenseOfArray lowRank).L2Norm())
                        "distance"
            }

            test "an estimate that cannot be made is refused" {
                Covariance.sample profile [||]
                |> expectError ErrorKind.TooFewCells [ "no cells" ]

                Covariance.sample profile [| 40 |]
                |> expectError ErrorKind.DoesNotFit [ "cell 40" ]

                Covariance.lowRank 3 profile [| 0..2 |]
                |> expectError ErrorKind.TooFewCells [ "at least 4" ]

                Covariance.lowRank 9 profile [| 0..20 |]
                |> expectError ErrorKind.InvalidOption [ "rank is 9" ]
            }
        ]

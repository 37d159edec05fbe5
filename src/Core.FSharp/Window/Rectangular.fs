/// Two-dimensional arrays. `Array2D.init` and `map` allow for other bases than 0, which Native AOT warns of.
module internal RadarClutter.Core.Rectangular

let init (rows: int) (columns: int) (entry: int -> int -> 'T) : 'T[,] =
    let matrix = Array2D.zeroCreate rows columns

    for row in 0 .. rows - 1 do
        for column in 0 .. columns - 1 do
            matrix[row, column] <- entry row column

    matrix

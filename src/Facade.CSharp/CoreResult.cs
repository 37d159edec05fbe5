using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>Turns the core's typed errors into standard exceptions with the same message.</summary>
internal static class CoreResult
{
    public static T OrThrow<T>(this FSharpResult<T, Core.ClutterError> result) =>
        result.IsOk ? result.ResultValue : throw ToException(result.ErrorValue);

    /// <summary>The exception for a number that is none of its enumeration's names.</summary>
    public static ArgumentOutOfRangeException Undefined<T>(T value)
        where T : struct, Enum =>
        new(null, $"{value} is not a {typeof(T).Name}. Choose one of {string.Join(", ", Enum.GetNames<T>())}.");

    public static ArgumentException ToException(Core.ClutterError error) =>
        error.Kind.IsInvalidOption || error.Kind.IsDoesNotFit || error.Kind.IsTooLarge
            ? new ArgumentOutOfRangeException(null, error.Message)
            : new ArgumentException(error.Message);
}

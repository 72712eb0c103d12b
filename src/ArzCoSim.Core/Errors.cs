namespace ArzCoSim;

/// <summary>The user's input is wrong. The message names the place and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(message) { }

    /// <summary>Whether the input asks for what a server's client may not have.</summary>
    internal bool IsForbidden { get; init; }
}

/// <summary>A run could not go on, through no fault in its input. The message gives the cause.</summary>
public sealed class RunFailedException : Exception
{
    internal RunFailedException(string message, Exception? cause = null)
        : base(message, cause) { }
}

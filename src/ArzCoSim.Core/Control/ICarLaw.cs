namespace ArzCoSim;

/// <summary>A control law for single cars. Each run gets its own instance.</summary>
public interface ICarLaw
{
    /// <summary>Called once a control period from the start of control.</summary>
    /// <param name="time">Since the scenario's begin, s.</param>
    /// <param name="cars">The controlled cars that the law knows of.</param>
    /// <param name="commands">To fill, for each car. One that is left null is sent nothing.</param>
    void Compute(double time, ReadOnlySpan<CarView> cars, Span<double?> commands);
}

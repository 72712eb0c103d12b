using ArzCoSim.Actuation;
using ArzCoSim.Control;

namespace ArzCoSim.Studies.Tests;

/// <summary>Gives every car the same value, whatever is ahead of it.</summary>
internal sealed class ConstantLaw(CarBatch cars, double value) : IRoadLaw
{
    public static Law Of(CommandKind kind, double value, bool isOnBoard) =>
        new("constant", kind)
        {
            Site = isOnBoard ? LawSite.OnBoard : LawSite.Roadside,
            Sees = LawInput.Cars,
            IsFaded = false,
            Create = road => new ConstantLaw(road.Cars, value),
        };

    public void Compute() => cars.Output.Fill(value);
}

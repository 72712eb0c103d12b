namespace ArzCoSim.Sumo.Traci;

// The numbers are those of SUMO's libsumo/TraCIConstants.h.
internal enum TraciCommand : byte
{
    GetVersion = 0x00,
    Step = 0x02,
    SetOrder = 0x03,
    Close = 0x7f,
    GetLane = 0xa3,
    GetVehicle = 0xa4,
    GetSimulation = 0xab,
    SetVehicle = 0xc4,
}

internal enum TraciVariable : byte
{
    IdList = 0x00,
    IdCount = 0x01,
    LaneVehicles = 0x12,
    SlowDown = 0x14,
    Option = 0x32,
    Speed = 0x40,
    Length = 0x44,
    Colour = 0x45,
    MaxAcceleration = 0x46,
    Deceleration = 0x47,
    Tau = 0x48,
    VehicleClass = 0x49,
    MinGap = 0x4c,
    Type = 0x4f,
    RouteEdges = 0x54,
    LanePosition = 0x56,
    SpeedFactor = 0x5e,
    Fuel = 0x65,
    Time = 0x66,
    Leader = 0x68,
    RouteIndex = 0x69,
    Acceleration = 0x72,
    LoadedIds = Acceleration, // of the simulation, where the number means something else
    DepartedCount = 0x73,
    DepartedIds = 0x74,
    TeleportsStarted = 0x75,
    ArrivedCount = 0x79,
    ArrivedIds = 0x7a,
    StepLength = 0x7b,
    VehiclesExpected = 0x7d,
    CollidingVehicles = 0x80,
    PendingIds = 0x94,
    SpeedMode = 0xb3,
    AllowedSpeed = 0xb7,
}

internal enum TraciType : byte
{
    Integer = 0x09,
    Double = 0x0b,
    String = 0x0c,
    StringList = 0x0e,
    Compound = 0x0f,
    Colour = 0x11,
}

/// <summary>The connection to SUMO broke, fell silent or carried something that is not TraCI.</summary>
internal sealed class TraciException(string message) : Exception(message);

using System.Text.Json.Serialization;

namespace RescaledLp.Fast.Service;

/// <summary>Strict, since a misspelt or repeated member would silently change the program.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowDuplicateProperties = false,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(SolveRequest))]
[JsonSerializable(typeof(SolveResponse))]
internal sealed partial class ServiceJson : JsonSerializerContext;

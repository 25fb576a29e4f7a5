namespace RunTests.FaultyCache;

/// <summary>What the cache can be made to do wrong.</summary>
public enum Fault
{
    // What is stored.
    StoresNoStore,
    StoresPrivate,
    StoresAuthorized,
    StoresPrivateFields,
    StoresHopFields,
    StoresCutResponses,
    StoresPartAsWhole,
    StoresPost,
    StoresHeadAsGet,
    StoresAnyStatus,
    DropsUnknownFields,
    TruncatesLargeContent,
    SharesCollapsedResponses,

    // Directives.
    MatchesDirectivesByCase,
    ReadsFirstDirectiveLine,
    SplitsQuotedStrings,
    IgnoresNoCache,
    IgnoresSharedMaxAge,
    IgnoresMustUnderstand,
    IgnoresTargetedPrivate,

    // Time.
    NeverExpires,
    PrefersExpires,
    IgnoresInvalidExpires,
    IgnoresAge,
    WrapsLargeAge,
    OmitsAge,
    FreezesAge,
    RewritesDate,
    ServesStaleWhenForbidden,
    ServesStaleWithoutLimit,

    // Keys.
    IgnoresHost,
    IgnoresQuery,
    LowersKey,
    IgnoresVary,
    ReadsFirstVaryMember,
    IgnoresVaryStar,
    MatchesAbsentFields,

    // Validation and ranges.
    PassesOwn304,
    KeepsFieldsAfter304,
    TakesLengthFrom304,
    TakesAny304,
    OmitsEntityTag,
    PrefersModifiedSince,
    IgnoresIfRange,
    ShiftsRanges,

    // Invalidation and reports.
    NeverInvalidates,
    InvalidatesKnownMethodsOnly,
    InvalidatesOneVariant,
    ReportsMissAsHit,

    // These three are allowed.
    NeverStores,
    NeverValidates,
    StoresLate,
}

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
    IgnoresMethod,
    StoresConditionalAnswers,
    StoresInterimFields,
    StoresHeadAsGet,
    StoresAnyStatus,
    DropsFields,
    PadsContent,
    ClaimsCoding,
    KeepsFirstResponse,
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
    DropsRequestDirectives,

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
    ShortensKey,
    IgnoresVary,
    ReadsFirstVaryMember,
    IgnoresVaryStar,
    MatchesAbsentFields,

    // Validation and ranges.
    PassesOwn304,
    KeepsFieldsAfter304,
    TakesLengthFrom304,
    TakesAny304,
    KeepsAgeAfter304,
    FreshensForAnHour,
    OmitsEntityTag,
    OmitsModifiedSince,
    StrengthensEntityTag,
    ValidatesWithoutClientFields,
    MatchesAnyCondition,
    SendsBare304,
    PrefersModifiedSince,
    IgnoresIfRange,
    ShiftsRanges,

    // Invalidation and reports.
    NeverInvalidates,
    InvalidatesKnownMethodsOnly,
    InvalidatesOneVariant,
    ReportsMissAsHit,

    // These are allowed, though most give a warning.
    NeverStores,
    NeverValidates,
    StoresLate,
    HoldsOneResource,
    NeverFreshens,
    NeverCollapses,
    InvalidatesEverything,
    IgnoresRequestDirectives,
    IgnoresConditions,
}

/** The attributes and elements that Oracle's schema allows each type, without its nested objects. */

const OF_EVERY_TYPE = `Description @name @iconIndex @isDefaultReadable @isDefaultReadWriteable @isDefaultDeleteable
  @isDefaultGrantable @isDefaultAll @isBIExtenderObject`;

const BY_TYPE = {
  AWColumn: `@dataType @nullable @precision @scale @extName @isParentKey @awHierarchyRef @awLevelRef`,
  AWCube: `@isCacheable @cacheExpiry @isCacheEventTable @isOverrideCacheProp @pollFreq @x @y @rowCount @lastUpdated
    @isDDLAggr @isSysGen @hints @aggrConnPoolRef @containerRef CompositeInfo @extName @isExtGatewayInProcess
    @isPartitioned @densityStatus @materializationStatus`,
  AWDimension: `@isCacheable @cacheExpiry @isCacheEventTable @isOverrideCacheProp @pollFreq @x @y @rowCount
    @lastUpdated @isDDLAggr @isSysGen @hints @aggrConnPoolRef @containerRef AWObject @type @isTimeDim @extName
    @isRagged @isSkipped`,
  AWHierarchy: `@type @isDefault @extName @dataType @nullable @precision @scale @memberKeyRef @dimensionRef`,
  AWLevel: `@extName @dataType @nullable @precision @scale @levelKeyRef @awHierarchyRef`,
  AggrRule: `Expr @isDefault @basedOnDimensionRef`,
  AnalyticWorkspace: `@containerRef @version @dynamicNameRef`,
  BusinessModel: `RefDisplayFolders @isClassicStar @isAvailable`,
  CatalogLink: `@inColumnRef @outColumnRef`,
  ComplexJoin: `@hints Expr ExternalExpr @cardinality @extName @table1Ref @table2Ref`,
  ConnectionPool: `ConfigParameter AfterQueryString BeforeQueryString PostConnectString PreDisconnectString
    @bulkInsertBufferSize @transactionBoundary @unicodeDB @tempTablePrefix @tempTableOwner @tempTableDatabase
    @tempTableSpace @user @password @timeout @maxConnDiff @dataSource @reqQualifedTableName @isSharedLogin
    @isConcurrentQueriesInConnection @isCloseAfterEveryRequest @isAsyncExecution @executeOnCmd @xslPath @maxConn
    @xmlRefreshInterval @scriptPath @outputType @gwDelim @xpath @convertScriptPath @ignoreFirstLine @xmlHeaderPath
    @trailerPath @supportParams @isolationLevel @xmlaInfo @xmlaCatalog @xmlaUseSession @multiThreaded @type
    @appServerName @appServerPort @appID @appEJBBean @javaHostServiceName @isSiebelJDBSecured @csfKey @isAW @useCert
    @wsServer @wsWSDL @cliName @cliRequiredVersion @cliTypeId @databaseRef @relationalConnectionPoolRef
    @relationalDataFolderRef @sqlBypassDBRef`,
  CubeColumn: `@dataType @nullable @precision @scale @extName @aggrType @rowCount @lastUpdated @dimPropType
    @attributeHierarchyRef @physicalLevelRef`,
  CubeTable: `@isCacheable @cacheExpiry @isCacheEventTable @isOverrideCacheProp @pollFreq @x @y @rowCount
    @lastUpdated @isDDLAggr @isSysGen @hints @aggrConnPoolRef @containerRef Alias CubeVar DBMapItem CalcScripts
    AnonymousCalcBlock @extName @type @scriptPath @memberReference @dateFormat @isMemberAliasUnique
    @aliasTableVarRef`,
  CustomAuthenticator: `@cacheExpiry @path @configParam @hiddenParam @cacheEntries @csfKey @initBlockRef`,
  DBSignOn: `@user @password`,
  Database: `@containerRef Feature RefConnectionPools RefDisplayFolders Properties @type @dbFlag
    @persistConnectionPoolRef @dbName @dbRequiredVersion @dbTypeId`,
  Dimension: `@isTimeDim @isRagged @isSkipped @isValueBased @defaultRootLevelRef @subjectAreaRef`,
  Group: `RefChildGroups @logLevel @logStatisticsStatus @guid @displayName`,
  InitBlock: `DBMapItem RefPredecessors RefVariables InitString RefLDAPServers @isSessionVar @refreshPeriod @baseTime
    @isRowWiseInit @isRowWiseCacheEnabled @isSuccRequired @isEnabled @isDeferredExecution @isDBIndependentSQL
    @connectionPoolRef`,
  LDAPServer: `@hostName @port @baseDN @bindDN @userNameAttrType @domainID @password @timeout @cacheExpiry @isADSI
    @useSSL @keyFile @keyPassword @version @cacheEntries`,
  ListCatalog: `@presentationCatalogRef`,
  LogicalColumn: `Expr AttributeDefn @isDerived @isWriteable @customSortOrderRef @descriptorIDRef`,
  LogicalComplexJoin: `@type @drivingTableRef @logicalTable1Ref @multiplicity1 @isAggregate1 @logicalTable2Ref
    @multiplicity2 @isAggregate2`,
  LogicalDisplayFolder: `RefDimensions RefTables @subjectAreaRef`,
  LogicalForeignKey: `RefColumns @type @counterPartKeyRef @drivingTableRef`,
  LogicalKey: `RefColumns @isPrimary @isForDrillDown @isChronKey @logicalLevelRef`,
  LogicalLevel: `@subjectAreaRef RefChildLevels RefPreferredDrillDown RefLogicalColumns AbsoluteSequenceNumber
    RelativeSequenceNumbers @isUniqueSourceKey @isGTA @isFDUC @levelConst @memberCount`,
  LogicalSourceFolder: `@logicalTableRef`,
  LogicalTable: `@subjectAreaRef RefTableSources @isLookupTable @x @y @levelColumnRef`,
  LogicalTableSource: `ColumnMapping Link WhereClause GroupBy FragmentContent @isDistinct @isDimOnly @isSysGen
    @isAtLowerGrain @canCombine @isActive @priorityGroup @allowUnmappedTable @isJoinRestricted
    @dataDrivenFragmentSelection @logicalTableRef @closureTableRef`,
  MeasureDefn: `@isCommutative`,
  ObjectPrivilege: `RefObjects @type @privilegePackageRef`,
  OverrideAggrRule: `Expr @logicalTableSourceRef`,
  PhysicalCatalog: `@containerRef @dynamicNameRef`,
  PhysicalColumn: `@dataType @nullable @precision @scale Properties @extName @rowCount @lastUpdated @valueType
    @mappedColumn @MVLinkName @specialType @dynamicNameRef @sourceColumnRef`,
  PhysicalDimension: `RefUserAttributes AlternateHierarchyName @defaultMember @cubeTableRef`,
  PhysicalDisplayFolder: `RefTables @databaseRef`,
  PhysicalForeignKey: `@hints RefColumns @counterPartKeyRef`,
  PhysicalHierarchy: `RefColumns @memberType @extName @type @dimType @rowCount @isTimeDim @dimUniqueName
    @isMemberAliasUnique @cubeTableRef @dimensionRef @memberKeyRef @parentKeyRef`,
  PhysicalKey: `RefColumns`,
  PhysicalLevel: `@levelNum @extName @rowCount @levelKeyRef`,
  PhysicalTable: `@isCacheable @cacheExpiry @isCacheEventTable @isOverrideCacheProp @pollFreq @x @y @rowCount
    @lastUpdated @isDDLAggr @isSysGen @hints @aggrConnPoolRef @containerRef DBMapItem XSLT XSDSchema Properties
    Replication @type @uri @xslPath @maxConn @xmlRefreshInterval @scriptPath @isExtGatewayInProcess
    @extGatewayDelimiter @isDeployedView @sourceTableRef @variableRef @memberKeyRef @parentKeyRef @distanceColumnRef
    @leafColumnRef`,
  PresentationCatalog: `@hasDispName @dispName @hasDispDescription @dispDescription @translationKey @containerRef
    Alias RefTables VisibilityFilter @isExportKeys @isAutoAggr @subjectAreaRef @defaultFactColumnRef`,
  PresentationColumn: `Alias VisibilityFilter @overrideLogicalName @hasDispName @dispName @hasDispDescription
    @dispDescription @translationKey @logicalColumnRef`,
  PresentationHierarchy: `@hasDispName @dispName @hasDispDescription @dispDescription @translationKey @containerRef
    Alias RefDisplayColumns VisibilityFilter @logicalDimensionRef`,
  PresentationLevel: `@hasDispName @dispName @hasDispDescription @dispDescription @translationKey @containerRef Alias
    RefDrillTo RefDisplayColumns VisibilityFilter @logicalLevelRef`,
  PresentationTable: `@hasDispName @dispName @hasDispDescription @dispDescription @translationKey @containerRef Alias
    RefHierarchies VisibilityFilter RefContentFolders`,
  PrivilegePackage: `QueryPrivilegeMapping FilterMapping FineGrainedChanges @userRef @roleRef @isFineGrainedMode
    @LogicalQueryMaxExecTime`,
  Project: `RefCatalogs RefFactTables RefGroups RefUsers RefVariables RefInitBlocks RefListCatalogs RefTables
    RefColumns RefHierarchies RefLevels RefExcludedCatalogs RefExcludedTables RefExcludedColumns
    RefExcludedHierarchies RefExcludedLevels`,
  QualifiedListItem: `DeleteSQL @cacheTable @cacheCatalogRef @cacheConnPoolRef @cacheTargetColumnRef
    @cacheNodeColumnRef @cachePhysicalTableRef`,
  QualifyingKey: `@listCatalogRef @segmentationCatalogRef @keyColumnRef @qualifiedListItemRef`,
  QueryObject: `QueryString`,
  QueryPrivilege: `ExecTimeTableItem @maxExecTime @maxExecTimePrivilege @maxRows @maxRowsPrivilege @populatePrivilege
    @execPhysicalPrivilege`,
  SamplingTable: `@factor @targetLevelRef @physicalTableRef`,
  Schema: `@containerRef @dynamicNameRef`,
  SegCatalog: `@targetLevelRef @presentationCatalogRef`,
  TargetLevel: `HeaderSQL DelHeaderSQL DelDataSQL @hasDispName @dispName @hasDispDescription @dispDescription
    @translationKey @primaryQLIRef @primaryCatalogRef @staticSegmentCatalogRef @staticSegmentTargetColumnRef
    @staticSegmentNodeColumnRef @staticSegmentPhysicalTableRef @staticSegmentConnectionPoolRef`,
  User: `RefGroups DBSignOnListMapping @fullName @loggingLevel @logStatisticsStatus @guid`,
  Variable: `Expr @securityMask @isSessionVar @initBlockRef`,
};

export const PROPERTIES = new Map(
  Object.entries(BY_TYPE).map(([type, own]) => [type, `${OF_EVERY_TYPE} ${own}`.trim().split(/\s+/)]),
);

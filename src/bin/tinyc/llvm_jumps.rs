//! Stand-ins for the functions of LLVM's C interface, so that `tinyc` can start without LLVM.
//!
//! Each stand-in is one jump, through an address that `back/llvm/library` fills in once it has
//! loaded a library. A jump leaves the arguments as they are, so it needs no signature. Calling a
//! function that is not listed here is an error when `tinyc` is linked: add its name.
//!
//! They are in this binary, not in the library, so `tiny` cannot call LLVM by mistake, and a
//! program that uses our library can link with an LLVM of its own.

tinyc::jumps! {
    LLVMABISizeOfType LLVMAddAttributeAtIndex LLVMAddCallSiteAttribute LLVMAddCase LLVMAddFunction
    LLVMAddGlobal LLVMAddGlobalInAddressSpace LLVMAddIncoming LLVMAddModuleFlag
    LLVMAppendBasicBlockInContext LLVMArrayType LLVMBasicBlockAsValue LLVMBuildAShr LLVMBuildAdd
    LLVMBuildAlloca LLVMBuildAnd LLVMBuildBr LLVMBuildCall2 LLVMBuildCondBr LLVMBuildExtractValue
    LLVMBuildICmp LLVMBuildInBoundsGEP2 LLVMBuildIntCast2 LLVMBuildLShr LLVMBuildLoad2
    LLVMBuildMemSet LLVMBuildMul LLVMBuildNot LLVMBuildOr LLVMBuildPhi LLVMBuildRet LLVMBuildRetVoid
    LLVMBuildSDiv LLVMBuildSRem LLVMBuildSelect LLVMBuildStore LLVMBuildSub LLVMBuildSwitch
    LLVMBuildTruncOrBitCast LLVMBuildUDiv LLVMBuildURem LLVMBuildUnreachable LLVMBuildZExt
    LLVMConstArray2 LLVMConstInt LLVMConstIntGetSExtValue LLVMConstIntGetZExtValue LLVMConstNull
    LLVMConstPointerNull LLVMConstStringInContext2 LLVMConstStructInContext LLVMContextCreate
    LLVMContextDispose LLVMContextSetDiagnosticHandler LLVMContextSetDiscardValueNames
    LLVMCopyStringRepOfTargetData LLVMCountBasicBlocks LLVMCountParams LLVMCountStructElementTypes
    LLVMCreateBuilderInContext LLVMCreateDIBuilder LLVMCreateDIBuilderDisallowUnresolved
    LLVMCreateDisasm LLVMCreateEnumAttribute LLVMCreateMemoryBufferWithMemoryRangeCopy
    LLVMCreateMessage LLVMCreatePassBuilderOptions LLVMCreateStringAttribute LLVMCreateTargetData
    LLVMCreateTargetDataLayout LLVMCreateTargetMachine LLVMDIBuilderCreateArrayType
    LLVMDIBuilderCreateAutoVariable LLVMDIBuilderCreateBasicType LLVMDIBuilderCreateCompileUnit
    LLVMDIBuilderCreateDebugLocation LLVMDIBuilderCreateEnumerationType
    LLVMDIBuilderCreateEnumerator LLVMDIBuilderCreateExpression LLVMDIBuilderCreateFile
    LLVMDIBuilderCreateFunction LLVMDIBuilderCreateGlobalVariableExpression
    LLVMDIBuilderCreateLexicalBlock LLVMDIBuilderCreateParameterVariable
    LLVMDIBuilderCreateSubroutineType LLVMDIBuilderFinalize LLVMDIBuilderGetOrCreateSubrange
    LLVMDIBuilderInsertDeclareRecordAtEnd LLVMDILocationGetInlinedAt LLVMDILocationGetScope
    LLVMDITypeGetSizeInBits LLVMDebugMetadataVersion LLVMDeleteBasicBlock LLVMDeleteGlobal
    LLVMDisasmDispose LLVMDisasmInstruction LLVMDisposeBuilder LLVMDisposeDIBuilder
    LLVMDisposeExecutionEngine LLVMDisposeMemoryBuffer LLVMDisposeMessage LLVMDisposeModule
    LLVMDisposePassBuilderOptions LLVMDisposeTargetData LLVMDisposeTargetMachine LLVMFunctionType
    LLVMGetAggregateElement LLVMGetAlignment LLVMGetArrayLength LLVMGetBasicBlockParent
    LLVMGetBasicBlockTerminator LLVMGetBufferSize LLVMGetBufferStart LLVMGetCalledFunctionType
    LLVMGetCalledValue LLVMGetComdat LLVMGetCurrentDebugLocation2 LLVMGetDataLayoutStr
    LLVMGetDebugLocColumn LLVMGetDebugLocLine LLVMGetDiagInfoDescription LLVMGetDiagInfoSeverity
    LLVMGetEnumAttributeAtIndex LLVMGetEnumAttributeKindForName LLVMGetErrorMessage
    LLVMGetFirstBasicBlock LLVMGetFirstFunction LLVMGetFirstGlobal LLVMGetFirstGlobalAlias
    LLVMGetFirstInstruction LLVMGetFirstParam LLVMGetFirstUse LLVMGetFunctionCallConv
    LLVMGetHostCPUFeatures LLVMGetHostCPUName LLVMGetInitializer LLVMGetInsertBlock
    LLVMGetInstructionCallConv LLVMGetInstructionOpcode LLVMGetIntTypeWidth
    LLVMGetIntrinsicDeclaration LLVMGetLastParam LLVMGetLinkage LLVMGetMDKindIDInContext
    LLVMGetMDString LLVMGetMetadata LLVMGetMetadataKind LLVMGetModuleContext LLVMGetModuleFlag
    LLVMGetModuleInlineAsm LLVMGetNamedFunction LLVMGetNamedGlobal LLVMGetNextBasicBlock
    LLVMGetNextFunction LLVMGetNextGlobal LLVMGetNextGlobalAlias LLVMGetNextInstruction
    LLVMGetNextParam LLVMGetNextUse LLVMGetNumOperands LLVMGetNumSuccessors LLVMGetOperand
    LLVMGetParams LLVMGetReturnType LLVMGetSubprogram LLVMGetSuccessor LLVMGetTarget
    LLVMGetTargetFromTriple LLVMGetTargetMachineCPU LLVMGetTargetMachineFeatureString
    LLVMGetTargetMachineTriple LLVMGetTypeContext LLVMGetTypeKind LLVMGetUser LLVMGetValueKind
    LLVMGetValueName2 LLVMGetVersion LLVMGetVisibility LLVMGlobalAddDebugInfo LLVMGlobalGetValueType
    LLVMInitializeAArch64AsmParser LLVMInitializeAArch64AsmPrinter LLVMInitializeAArch64Disassembler
    LLVMInitializeAArch64Target LLVMInitializeAArch64TargetInfo LLVMInitializeAArch64TargetMC
    LLVMInitializeX86AsmParser LLVMInitializeX86AsmPrinter LLVMInitializeX86Disassembler
    LLVMInitializeX86Target LLVMInitializeX86TargetInfo LLVMInitializeX86TargetMC
    LLVMInstallFatalErrorHandler LLVMInstructionGetDebugLoc LLVMInstructionSetDebugLoc
    LLVMInt16TypeInContext LLVMInt1TypeInContext LLVMInt32TypeInContext LLVMInt64TypeInContext
    LLVMInt8TypeInContext LLVMIntTypeInContext LLVMIntrinsicIsOverloaded LLVMIsABasicBlock
    LLVMIsAConstantArray LLVMIsAConstantDataArray LLVMIsAConstantInt LLVMIsAFunction
    LLVMIsAGlobalObject LLVMIsAInstruction LLVMIsAMDNode LLVMIsAMDString LLVMIsAValueAsMetadata
    LLVMIsConstant LLVMIsDeclaration LLVMIsFunctionVarArg LLVMIsNull LLVMIsPoison LLVMIsUndef
    LLVMLinkModules2 LLVMLookupIntrinsicID LLVMMDNodeInContext2 LLVMMDStringInContext2
    LLVMMetadataAsValue LLVMModuleCreateWithNameInContext LLVMMoveBasicBlockAfter
    LLVMParseCommandLineOptions LLVMParseIRInContext2 LLVMPassBuilderOptionsSetDebugLogging
    LLVMPassBuilderOptionsSetLoopInterleaving LLVMPassBuilderOptionsSetLoopUnrolling
    LLVMPassBuilderOptionsSetLoopVectorization LLVMPointerTypeInContext LLVMPositionBuilderAtEnd
    LLVMPrintModuleToString LLVMPrintTypeToString LLVMPrintValueToString
    LLVMRemoveEnumAttributeAtIndex LLVMRemoveStringAttributeAtIndex LLVMReplaceMDNodeOperandWith
    LLVMResetFatalErrorHandler LLVMRunPasses LLVMSetAlignment LLVMSetComdat
    LLVMSetCurrentDebugLocation2 LLVMSetDataLayout LLVMSetDisasmOptions LLVMSetGlobalConstant
    LLVMSetInitializer LLVMSetLinkage LLVMSetMetadata LLVMSetModuleInlineAsm2 LLVMSetNSW LLVMSetNUW
    LLVMSetSection LLVMSetSubprogram LLVMSetTarget LLVMSetTargetMachineAsmVerbosity
    LLVMSetUnnamedAddress LLVMSetValueName2 LLVMSetVisibility LLVMSetVolatile
    LLVMTargetMachineEmitToMemoryBuffer LLVMTypeOf LLVMValueAsMetadata LLVMVerifyFunction
    LLVMVerifyModule LLVMVoidTypeInContext LLVMWriteBitcodeToMemoryBuffer
}

"""Read the mesh files that a case's loads name."""

from fem_crack.analyses.common.part_files import read_part_file
from fem_crack.case.case import Case, Tables
from fem_crack.case.field_files import FieldFile, StressFile
from fem_crack.case.tables import LoadTable
from fem_crack.core.errors import InputError, error_context
from fem_crack.problem.kinds import table_key


def tables_with_fields(case: Case) -> Tables:
    """Return the case's tables, in which each load that names a file has its `values`."""
    tables = case.tables
    if not any(load.file for load in tables.load):
        return tables
    keys = (table_key("load", index, len(tables.load)) for index in range(len(tables.load)))
    loads = tuple(_read(case, key, load) for key, load in zip(keys, tables.load, strict=True))
    return tables.model_copy(update={"load": loads})


def _read(case: Case, key: str, load: LoadTable) -> LoadTable:
    from fem_crack.readers import mesh_fields

    table: FieldFile | None = load.file
    if table is None:
        return load
    tables = case.tables
    with error_context(f"{key}.{load.kind}: {table.file}"):
        content = read_part_file(case, case.origin.folder / table.file)
        if isinstance(table, StressFile):
            values = mesh_fields.read_stress(content, table, tables.units)
        else:
            values = mesh_fields.read_temperature(content, table, tables.units)
        if not (values.is_plane or tables.is_3d):
            raise InputError('is a solid\'s mesh, which needs part.state = "3d"')
    return load.with_values(values)

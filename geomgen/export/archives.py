"""ZIP archives whose bytes depend on nothing but their content."""

from collections.abc import Mapping
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo


def zip_bytes(members: Mapping[str, bytes]) -> bytes:
    stream = BytesIO()
    with ZipFile(stream, "w") as archive:
        for name, data in members.items():
            member = ZipInfo(name)  # dated 1980
            member.create_system, member.external_attr = 3, 0o644 << 16
            archive.writestr(member, data, ZIP_DEFLATED)
    return stream.getvalue()

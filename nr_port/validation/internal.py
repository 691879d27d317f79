"""What the rest of nr_port uses of this package beyond its public names. It may change."""

from nr_port.validation._cases.case import LATEST_SUITE, check_target
from nr_port.validation._jobs import run_all
from nr_port.validation._own_data import OwnCopy, run_own_copy
from nr_port.validation._reports.files import ReportFiles
from nr_port.validation._reports.json_document import json_document
from nr_port.validation._reports.known import Known, read_known
from nr_port.validation._reports.marks import marks
from nr_port.validation._reports.overview import summaries
from nr_port.validation._reports.picture import has_picture
from nr_port.validation._reports.vectors import vector
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.source import Source
from nr_port.validation._subjects.subject import NotJudgedError
